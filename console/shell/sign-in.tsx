import { Button, Divider, Group, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useLocation } from 'react-router';
import type { Session, SignInMethods } from '../../server/routes/sessions.js';
import { queryClient, SESSION_KEY } from '../api/queries.js';
import { request, withQuery } from '../api/request.js';
import { ErrorNotice } from '../parts/notice.js';
import logo from './logo.svg';

export function SignIn({ notice }: { notice?: string }) {
  // Asked once each time that the page shows, since a failure is told only once.
  const {
    data: methods,
    error,
    refetch,
  } = useQuery({
    queryKey: ['sign-in methods'],
    queryFn: () => request<SignInMethods>('GET', '/v1/session/methods'),
    staleTime: Infinity,
    gcTime: 0,
  });
  if (!methods && !error) return null;
  const { sso_url: ssoUrl, sso_only: isSsoOnly, sso_failure: failure } = methods ?? {};
  return (
    <Stack component="main" className="panel" maw={400} mx="auto" mt="18vh" p="xl">
      <title>Sign in · Syncline</title>
      <Group gap="sm">
        <img src={logo} alt="" width={28} />
        <Title>Sign in to Syncline</Title>
      </Group>
      <ErrorNotice message={error?.message}>
        <Button onClick={() => void refetch()}>Try again</Button>
      </ErrorNotice>
      <ErrorNotice message={failure ?? (isSsoOnly ? notice : undefined)} />
      {ssoUrl && <SingleSignOn url={ssoUrl} />}
      {ssoUrl && !isSsoOnly && <Divider label="or" />}
      {methods && !isSsoOnly && <KeyForm notice={notice} isFirst={!ssoUrl} />}
    </Stack>
  );
}

function SingleSignOn({ url }: { url: string }) {
  const { pathname, search } = useLocation();
  const query = { return_to: pathname + search };
  return (
    <>
      <Button component="a" href={withQuery(url, query)} variant="filled" size="sm">
        Continue with single sign-on
      </Button>
      {/* The provider remembers whoever signed out here. */}
      <Button component="a" href={withQuery(url, { ...query, again: 1 })} variant="subtle" size="sm">
        Use another account
      </Button>
    </>
  );
}

function KeyForm({ notice, isFirst }: { notice?: string; isFirst: boolean }) {
  const [key, setKey] = useState('');
  const signIn = useMutation({
    mutationFn: () => request<Session>('POST', '/v1/session', { api_key: key }),
    onSuccess: (session) => queryClient.setQueryData(SESSION_KEY, session),
  });
  return (
    <>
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
            autoFocus={isFirst}
            autoComplete="current-password"
            value={key}
            onChange={(event) => setKey(event.target.value)}
          />
          <ErrorNotice message={signIn.error?.message ?? notice} />
          <Button type="submit" variant={isFirst ? 'filled' : 'default'} size="sm" loading={signIn.isPending}>
            Sign in
          </Button>
        </Stack>
      </form>
      <Text c="dimmed" size="sm">
        Or run <code>syncline console</code> for a one-time link.
      </Text>
    </>
  );
}
