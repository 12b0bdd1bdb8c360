import { Checkbox, Code, PasswordInput, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { PublicKeys, SftpOutcome } from '../../server/connect-links/sftp.js';
import { refresh } from '../api/queries.js';
import { request } from '../api/request.js';
import { Form } from '../parts/actions.js';
import { Loaded } from '../parts/loaded.js';

const FIELDS = [
  ['host', 'Server', 'Such as sftp.example.com, with :2222 for another port than 22'],
  ['username', 'User name', undefined],
  ['path', 'File', 'Such as /exports/staff_*.csv, where * stands for a date. The newest is read every hour'],
] as const;

export function SftpForm({ beside }: { beside?: ReactNode }) {
  const [entries, enter] = useSetState({ host: '', username: '', path: '', password: '', sheet: '' });
  const [fingerprint, setFingerprint] = useState<string>();
  const [isTrusted, setTrusted] = useState(false);
  const [asksSheet, setAsksSheet] = useState(false);
  const keys = useQuery({
    queryKey: ['sftp keys'],
    queryFn: () => request<PublicKeys>('POST', '/v1/link/sftp/keys'),
    refetchInterval: false,
  });

  function show(shown: string | undefined) {
    setFingerprint(shown);
    setTrusted(false);
  }
  async function connect() {
    try {
      const body = Object.fromEntries(
        Object.entries({ ...entries, host_key: isTrusted && fingerprint }).filter(([, value]) => value),
      );
      const outcome = await request<SftpOutcome>('POST', '/v1/link/sftp', body);
      if (outcome.fingerprint) return show(outcome.fingerprint);
    } catch (error) {
      const { message } = error as Error;
      if (!message.includes('settings.sheet')) throw error;
      setAsksSheet(true);
      throw new Error(message.replace('Set settings.sheet to', 'Name the sheet:'), { cause: error });
    }
    await refresh();
  }
  return (
    <Form submit="Connect" run={connect} beside={beside} fields={FIELDS.map(([name]) => name)}>
      {(errors) => (
        <>
          {FIELDS.map(([name, label, description]) => (
            <TextInput
              key={name}
              label={label}
              description={description}
              required
              withAsterisk={false}
              error={errors[name]}
              value={entries[name]}
              onChange={({ target }) => {
                enter({ [name]: target.value });
                if (name === 'host') show(undefined);
              }}
            />
          ))}
          <PasswordInput
            label="Password"
            description="Leave it empty if you install the SSH key below"
            autoComplete="off"
            value={entries.password}
            onChange={({ target }) => enter({ password: target.value })}
          />
          {asksSheet && (
            <TextInput
              label="Sheet"
              value={entries.sheet}
              onChange={({ target }) => enter({ sheet: target.value })}
            />
          )}
          <Loaded query={keys}>
            {({ ssh, pgp }) => (
              <>
                <Textarea
                  label="Our SSH public key"
                  description="Install it for that user, in place of a password"
                  readOnly
                  rows={2}
                  value={ssh}
                />
                <Textarea
                  label="Our PGP public key"
                  description="Use it if your system encrypts its exports"
                  readOnly
                  rows={2}
                  value={pgp}
                />
              </>
            )}
          </Loaded>
          {fingerprint && (
            <Stack gap="xs" role="status">
              <Text>
                The server shows this fingerprint. Compare it with the one that its owner gave you. We sign in
                only to a server that has it.
              </Text>
              <Code style={{ overflowWrap: 'anywhere' }}>{fingerprint}</Code>
              <Checkbox
                label="This is our server's fingerprint"
                required
                checked={isTrusted}
                onChange={({ target }) => setTrusted(target.checked)}
              />
            </Stack>
          )}
        </>
      )}
    </Form>
  );
}
