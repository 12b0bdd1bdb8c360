import { Checkbox, Code, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { PublicKeys, SftpOutcome } from '../../../server/connect-links/sftp.js';
import { ask, LinkError, ONCE } from '../api.js';
import { Form, Waiting } from '../form.js';
import { useWords } from '../messages/words.js';
import { newDraft, type Draft, type SftpServer } from './draft.js';
import { CORRECTABLE } from './reading.js';

const FIELDS = ['host', 'username', 'path', 'password'] as const;

interface Props {
  /** What was entered before a preview that the visitor has come back from. */
  last?: SftpServer;
  onDraft: (draft: Draft) => void;
  beside?: ReactNode;
}

export function SftpForm({ last = {}, onDraft, beside }: Props) {
  const { t } = useWords();
  const [entries, enter] = useSetState(last);
  const [fingerprint, setFingerprint] = useState(last.host_key);
  const keys = useQuery({
    queryKey: ['link keys'],
    queryFn: () => ask<PublicKeys>('POST', '/sftp/keys'),
    ...ONCE,
  });

  function show(shown: string | undefined) {
    setFingerprint(shown);
    enter({ host_key: undefined });
  }
  async function connect() {
    const server = { ...entries, password: entries.password || undefined };
    const outcome = await ask<SftpOutcome>('POST', '/sftp', server).catch((error: unknown): SftpOutcome => {
      // The preview's screen asks for the sheet or the encoding.
      if (error instanceof LinkError && CORRECTABLE.includes(error.notice.code)) return {};
      throw error;
    });
    if (outcome.fingerprint) show(outcome.fingerprint);
    else onDraft(newDraft({ server, first: outcome.preview }));
  }
  return (
    <Form submit={t('connect.submit')} run={connect} beside={beside}>
      {FIELDS.map((name) => (
        <TextInput
          key={name}
          label={t(`input.${name}`)}
          description={name !== 'username' && t(`sftp.${name}`)}
          type={name === 'password' ? 'password' : 'text'}
          autoComplete={name === 'password' ? 'new-password' : 'off'}
          required={name !== 'password'}
          withAsterisk={false}
          value={entries[name] ?? ''}
          onChange={({ target }) => {
            enter({ [name]: target.value });
            if (name === 'host') show(undefined);
          }}
        />
      ))}
      {keys.data ? (
        (['ssh', 'pgp'] as const).map((kind) => (
          <Textarea
            key={kind}
            label={t(`sftp.${kind}`)}
            description={t(`sftp.${kind}.about`)}
            readOnly
            rows={2}
            value={keys.data[kind]}
          />
        ))
      ) : (
        <Waiting query={keys} />
      )}
      {fingerprint && (
        <Stack gap="xs" role="status">
          <Text>{t('sftp.fingerprint')}</Text>
          <Code>{fingerprint}</Code>
          <Checkbox
            size="sm"
            label={t('sftp.trust')}
            required
            checked={entries.host_key === fingerprint}
            onChange={({ target }) => enter({ host_key: target.checked ? fingerprint : undefined })}
          />
        </Stack>
      )}
    </Form>
  );
}
