import { SegmentedControl, Stack, Title } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { LinkView, ShownChoice } from '../../server/connect-links/view.js';
import { ErrorNotice } from '../parts/notice.js';
import { ConsentForm, CredentialsForm, FileForm } from './forms.js';
import { Promises } from './promises.js';
import { SftpForm } from './sftp-form.js';
import { Step } from './step.js';

const FORMS = { credentials: CredentialsForm, consent: ConsentForm, file: FileForm, sftp: SftpForm };

/** What will be read, where to find the key, and the form for it. */
export function Connection({ view, choice, back }: { view: LinkView; choice: ShownChoice; back: ReactNode }) {
  const { title, steps, takesSftp } = choice;
  const [method, setMethod] = useState(choice.method);
  const verb = method === 'file' ? 'Upload' : (view.connection ?? view.isRelink) ? 'Reconnect' : 'Connect';
  const Form = FORMS[method];
  // The provider's consent page sends the visitor back with it. Anyone could write it, so it is not shown.
  const wasRefused = new URLSearchParams(location.search).has('error');
  return (
    <Step title={`${verb} ${title.replace(/^A /, 'a ')}`}>
      <ErrorNotice
        message={
          view.connection?.problem?.reason ??
          (wasRefused ? `${title} did not complete the connection. Try again.` : undefined)
        }
      />
      <Promises view={view} choice={choice} />
      <Stack className="panel" p="md" gap="sm">
        {steps.length > 0 && (
          <>
            <Title order={2}>In {title}</Title>
            <ol>
              {steps.map((step) => (
                <li key={step}>{step}</li>
              ))}
            </ol>
          </>
        )}
        {takesSftp && (
          <SegmentedControl
            aria-label="How the file reaches us"
            value={method}
            onChange={(value) => setMethod(value === 'sftp' ? 'sftp' : 'file')}
            data={[
              { value: 'file', label: 'Send it by hand' },
              { value: 'sftp', label: 'Fetch it by SFTP' },
            ]}
          />
        )}
        <Form choice={choice} beside={back} />
      </Stack>
    </Step>
  );
}
