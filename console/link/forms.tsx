import { Input, Text, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import type { Problem } from '../../core/integrations/problems.js';
import type { ShownChoice } from '../../server/connect-links/view.js';
import { refresh } from '../api/queries.js';
import { request } from '../api/request.js';
import { pathsOf, valuesOf, withoutEmpty, type Entries } from '../connect/entries.js';
import { ProviderFields } from '../connect/provider-fields.js';
import { Form } from '../parts/actions.js';
import { OutsideLink } from '../parts/layout.js';
import { ErrorNotice } from '../parts/notice.js';
import { humanize } from '../parts/words.js';
import { sendFile, type Upload } from './upload.js';

interface Props {
  choice: ShownChoice;
  beside?: ReactNode;
}

export function CredentialsForm({ choice, beside }: Props) {
  const [credentials, enterCredentials] = useSetState<Entries>({});
  const [settings, enterSettings] = useSetState<Entries>({});
  const [problems, setProblems] = useState<Pick<Problem, 'reason' | 'model'>[]>([]);
  const provider = { ...choice, name: choice.provider };
  async function connect() {
    setProblems([]);
    const answer = await request<{ problems: Problem[] }>('POST', '/v1/link/credentials', {
      provider: choice.provider,
      credentials: withoutEmpty(valuesOf(choice, 'credentials', credentials)),
      settings: withoutEmpty(valuesOf(choice, 'settings', settings)),
    });
    setProblems(answer.problems);
    await refresh();
  }
  return (
    <Form
      submit="Connect"
      run={connect}
      beside={beside}
      fields={[...pathsOf(choice, 'settings'), ...pathsOf(choice, 'credentials')]}
    >
      {(errors) => (
        <>
          <ProviderFields
            provider={provider}
            part="settings"
            entries={settings}
            errors={errors}
            onChange={(name, entry) => enterSettings({ [name]: entry })}
          />
          <ProviderFields
            provider={provider}
            part="credentials"
            entries={credentials}
            errors={errors}
            onChange={(name, entry) => enterCredentials({ [name]: entry })}
          />
          {problems.map(({ model, reason }) => (
            <ErrorNotice
              key={model ?? reason}
              message={
                model
                  ? `These credentials may not read ${humanize(model).toLowerCase()}. Grant that, then try again. ${reason}`
                  : `${reason} Nothing was saved.`
              }
            />
          ))}
        </>
      )}
    </Form>
  );
}

export function ConsentForm({ choice: { provider, title }, beside }: Props) {
  const [url, setUrl] = useState<string>();
  async function begin() {
    const consent = await request<{ url: string }>('POST', '/v1/link/consent', { provider });
    // A provider's sign-in cannot be framed, so it gets a tab of its own while this page waits.
    if (top === self) location.assign(consent.url);
    else setUrl(consent.url);
  }
  return (
    <Form
      submit={`Continue to ${title}`}
      run={begin}
      beside={url ? <OutsideLink url={url}>{`Open ${title}`}</OutsideLink> : beside}
    >
      <Text>You sign in at {title}, and agree there. Then you come back here.</Text>
    </Form>
  );
}

export function FileForm({
  beside,
  send = sendFile,
}: Pick<Props, 'beside'> & { send?: (upload: Upload) => Promise<unknown> }) {
  const [file, setFile] = useState<File>();
  // Asked for only once a workbook has turned out to have several.
  const [sheet, setSheet] = useState<string>();
  async function upload() {
    try {
      if (file) await send({ file, sheet });
    } catch (error) {
      const { message } = error as Error;
      if (message.includes('settings.sheet')) setSheet(sheet ?? '');
      throw new Error(message.replace('Set settings.sheet to', 'Name the sheet:'), { cause: error });
    }
    await refresh();
  }
  return (
    <Form submit="Upload" run={upload} beside={beside}>
      <Input.Wrapper
        id="file"
        label="File"
        description="Excel, CSV, XML or JSON, with the whole list and a header row"
      >
        <input
          id="file"
          type="file"
          style={{ marginTop: 8 }}
          required
          onChange={({ target }) => setFile(target.files?.[0])}
        />
      </Input.Wrapper>
      {sheet !== undefined && (
        <TextInput label="Sheet" autoFocus value={sheet} onChange={({ target }) => setSheet(target.value)} />
      )}
    </Form>
  );
}
