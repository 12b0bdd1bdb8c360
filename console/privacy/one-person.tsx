import { Group, Stack, TextInput } from '@mantine/core';
import { useState } from 'react';
import type { PersonErasure } from '../../core/privacy/people.js';
import type { PersonExport } from '../../server/privacy/export-person.js';
import { path, requestWithWarnings } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { Action, DialogAction } from '../parts/actions.js';
import { FormPanel } from '../parts/form-panel.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';

export function OnePerson() {
  const { id } = useIntegration();
  const [typed, setTyped] = useState('');
  const [warnings, setWarnings] = useState<string[]>([]);
  const who = typed.trim();
  async function ask<T>(verb: string): Promise<T> {
    if (!who) throw new Error("Fill in the person's email address or id.");
    const person = who.includes('@') ? { email: who } : { id: who };
    const answer = await requestWithWarnings<T>('POST', path`/v1/integrations/${id}/people/${verb}`, person);
    setWarnings(answer.warnings);
    return answer.data;
  }
  async function exportPerson() {
    const held = await ask<PersonExport>('export');
    if (held.records.length + held.history.length + held.writes.length === 0)
      return 'Nothing was found of this person.';
    download(`${id}-person.json`, held);
    return `Exported ${plural(held.records.length, 'record')}.`;
  }
  async function erase() {
    const { status, records } = await ask<PersonErasure>('erase');
    return status === 'COMPLETED'
      ? `Erased ${plural(records, 'record')}.`
      : 'The erasure goes on in the background.';
  }
  return (
    <FormPanel
      title="One person"
      about="All that is held of an employee, candidate or learner, with their history."
    >
      <Stack gap="sm">
        <TextInput
          label="Email address or unified id"
          autoComplete="off"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        {warnings.map((warning) => (
          <Notice key={warning} tone="warn" role="alert" reason={warning} />
        ))}
        <Group gap="xs">
          <Action run={exportPerson}>Export</Action>
          <DialogAction
            button="Erase this person"
            title={`Erase ${who || 'this person'}?`}
            explanation="Their records and history are gone for good, and later syncs leave them out. Nothing changes at the provider."
            submit="Erase"
            danger
            run={erase}
          />
        </Group>
      </Stack>
    </FormPanel>
  );
}

function download(name: string, value: unknown): void {
  const href = URL.createObjectURL(new Blob([JSON.stringify(value, null, 2)], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // The browser may read it only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
