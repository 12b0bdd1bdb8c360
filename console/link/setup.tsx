import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { SetupView } from '../../server/connect-links/setup.js';
import type { SetupOptions } from '../../server/routes/connect-links/visitor.js';
import { ask, ONCE, refreshLink, sendFile } from './api.js';
import { CustomFields, OptionalFields } from './field-choice.js';
import type { Draft } from './files/draft.js';
import { FileForm } from './files/file-form.js';
import { Unreadable } from './files/reading.js';
import { Form, Waiting } from './form.js';
import { useWords } from './messages/words.js';
import { PeopleChoice } from './people-choice.js';
import { usePlace } from './place.js';
import { Step } from './step.js';

const OPTIONS = '/setup/options';

interface Props {
  setup: SetupView;
  draft?: Draft;
  onDraft: (draft?: Draft) => void;
}

export function Setup({ setup, draft, onDraft }: Props) {
  const { t } = useWords();
  const { needsFile, isPending } = setup;
  const file = needsFile ? draft?.file : undefined;
  const query = useQuery({
    queryKey: ['link setup', draft?.id, draft?.choices, setup.revision],
    queryFn: () =>
      file ? sendFile<SetupOptions>(OPTIONS, file, draft?.choices ?? {}) : ask<SetupOptions>('PUT', OPTIONS),
    enabled: !needsFile || file !== undefined,
    ...ONCE,
  });
  function content() {
    if (needsFile && !file) return <FileForm onDraft={onDraft} />;
    // If someone else saves meanwhile, the form begins again with their choice.
    if (query.data) return <SetupForm key={setup.revision} setup={setup} {...query.data} />;
    if (!file || !draft || !query.error) return <Waiting query={query} />;
    return (
      <Unreadable query={query} draft={draft} onDraft={onDraft} onStartOver={() => onDraft(undefined)} />
    );
  }
  return (
    <Step
      title={t('share')}
      about={needsFile && !file ? t('share.file') : isPending ? t('share.about') : undefined}
    >
      {content()}
    </Step>
  );
}

function SetupForm({ setup, census, fields }: { setup: SetupView } & SetupOptions) {
  const { t } = useWords();
  const { go } = usePlace();
  const [people, setPeople] = useState(setup.people);
  const [declined, setDeclined] = useState(setup.declined);
  const [mappings, setMappings] = useState(
    Object.fromEntries(setup.customFields.map(({ key, mappedTo }) => [key, mappedTo])),
  );
  async function save() {
    await ask('PUT', '/setup', { revision: setup.revision, people, declined, mappings });
    if (setup.needsFile) go({ step: 'preview' }, { replace: true });
    await refreshLink();
  }
  return (
    <Form submit={t('save')} run={save}>
      {census && people && setup.people && (
        <PeopleChoice census={census} saved={setup.people} value={people} onChange={setPeople} />
      )}
      <OptionalFields optional={setup.optional} declined={declined} onChange={setDeclined} />
      <CustomFields asked={setup.customFields} fields={fields} mappings={mappings} onChange={setMappings} />
    </Form>
  );
}
