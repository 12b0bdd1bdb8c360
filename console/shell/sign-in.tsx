import { Button, Group, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import type { Session } from '../../server/routes/sessions.js';
import { queryClient, SESSION_KEY } from '../api/queries.js';
import { request } from '../api/request.js';
import { ErrorNotice } from '../parts/notice.js';
import logo from './logo.svg';

export function SignIn({ notice }: { notice?: string }) {
  const [key, setKey] = useState('');
  const signIn = useMutation({
    mutationFn: () => request<Session>('POST', '/v1/session', { api_key: key }),
    onSuccess: (session) => queryClient.setQueryData(SESSION_KEY, session),
  });
  return (
    <Stack component="main" className="panel" maw={400} mx="auto" mt="18vh" p="xl">
      <title>Sign in · Syncline</title>
      <Group gap="sm">
        <img src={logo} alt="" width={28} />
        <Title>Sign in to Syncline</Title>
      </Group>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          signIn.mutate();
        }}
      >
        <Stack>
          <PasswordInput
            label="API key"
            required
            withAsterisk={false}
            autoFocus
            autoComplete="current-password"
            value={key}
            onChange={(event) => setKey(event.target.value)}
          />
          <ErrorNotice message={signIn.error?.message ?? notice} />
          <Button type="submit" variant="filled" size="sm" loading={signIn.isPending}>
            Sign in
          </Button>
        </Stack>
      </form>
      <Text c="dimmed" size="sm">
        Or run <code>syncline console</code> for a one-time link.
      </Text>
    </Stack>
  );
}
