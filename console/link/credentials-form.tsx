import { Button, Checkbox, Text, TextInput } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import type { Tried } from '../../server/connect-links/connect.js';
import type { ShownChoice } from '../../server/connect-links/view.js';
import { ask, LinkError } from './api.js';
import { Form } from './form.js';
import { useWords } from './messages/words.js';

interface Props {
  choice: ShownChoice;
  beside?: ReactNode;
}

const PARTS = ['settings', 'credentials'] as const;
const SECRET = /key|secret|token|password/;

export function CredentialsForm({ choice, beside }: Props) {
  const { t, input, guide } = useWords();
  const [entries, enter] = useSetState<Record<string, string | boolean>>({});
  async function connect() {
    const [settings, credentials] = PARTS.map((part) =>
      Object.fromEntries(
        choice[part].flatMap(({ name }) => {
          const entry = entries[`${part}.${name}`] ?? '';
          const value = typeof entry === 'string' ? entry.trim() : entry;
          return value === '' ? [] : [[name, value] as const];
        }),
      ),
    );
    const { notice } = await ask<Tried>('POST', '/credentials', {
      provider: choice.provider,
      credentials,
      settings,
    });
    if (notice) throw new LinkError(notice);
  }
  return (
    <Form submit={t('connect.submit')} run={connect} beside={beside}>
      {PARTS.flatMap((part) =>
        choice[part].map(({ name, type, required, description }) => {
          const path = `${part}.${name}`;
          const common = { label: input(name), description: description && guide(description) };
          if (type === 'flag')
            return (
              <Checkbox key={path} {...common} onChange={({ target }) => enter({ [path]: target.checked })} />
            );
          const isSecret = part === 'credentials' && SECRET.test(name);
          return (
            <TextInput
              key={path}
              {...common}
              required={required}
              spellCheck={false}
              type={isSecret ? 'password' : 'text'}
              // Browsers ignore "off" on a password.
              autoComplete={isSecret ? 'new-password' : 'off'}
              onChange={({ target }) => enter({ [path]: target.value })}
            />
          );
        }),
      )}
    </Form>
  );
}

export function ConsentForm({ choice: { provider, title: system }, beside }: Props) {
  const { t } = useWords();
  const [url, setUrl] = useState<string>();
  async function begin() {
    const consent = await ask<{ url: string }>('POST', '/consent', { provider });
    // A provider's sign-in cannot be framed, so it gets a tab of its own while this page waits.
    if (top === self) location.assign(consent.url);
    else setUrl(consent.url);
  }
  const open = url && (
    <Button component="a" size="sm" href={url} target="_blank" rel="noreferrer">
      {t('consent.open', { system })}
    </Button>
  );
  return (
    <Form submit={t('consent.submit', { system })} run={begin} beside={open ?? beside}>
      <Text>{t('consent.about', { system })}</Text>
    </Form>
  );
}
