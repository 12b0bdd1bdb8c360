import { Button, Group, Skeleton, Stack, Text } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Pages } from '../api/queries.js';
import { ErrorNotice } from './notice.js';

/** Stands in while a query loads or fails. When a refresh fails, the last answer stays, marked as old. */
export function Loaded<T>({
  query,
  children,
}: {
  query: UseQueryResult<T>;
  children: (data: T) => ReactNode;
}) {
  const { data, error, dataUpdatedAt, isPlaceholderData } = query;
  // A query without data forgets its error each time that it tries again.
  const failure =
    error?.message ?? (data === undefined && query.errorUpdateCount > 0 ? 'Trying again…' : undefined);
  if (data === undefined && !failure) return <Loading />;
  const age =
    data === undefined ? '' : ` This is how things stood at ${new Date(dataUpdatedAt).toLocaleTimeString()}.`;
  return (
    <Stack gap="md" aria-busy={isPlaceholderData}>
      <ErrorNotice message={failure && failure + age}>
        <Button onClick={() => void query.refetch()}>Try again</Button>
      </ErrorNotice>
      {data !== undefined && children(data)}
    </Stack>
  );
}

function Loading() {
  return (
    <Stack className="panel" p="md" role="status" aria-label="Loading">
      {['35%', '80%', '60%'].map((width) => (
        <Skeleton key={width} height={14} width={width} />
      ))}
    </Stack>
  );
}

export function Empty({ title, hint, children }: { title: string; hint?: ReactNode; children?: ReactNode }) {
  return (
    <Stack className="panel" align="center" ta="center" gap={6} px="md" py={44}>
      <Text fw={600}>{title}</Text>
      <Text c="dimmed" size="sm" maw={480} mb={children ? 8 : 0}>
        {hint}
      </Text>
      {children}
    </Stack>
  );
}

interface PagedProps<T> {
  pages: Pages<T>;
  empty: ReactNode;
  children: (rows: T[]) => ReactNode;
}

export function Paged<T>({ pages: { page, back, forward }, empty, children }: PagedProps<T>) {
  return (
    <Loaded query={page}>
      {({ results }) => (
        <>
          {results.length > 0 ? children(results) : empty}
          <Pager back={back} forward={forward} />
        </>
      )}
    </Loaded>
  );
}

export function Pager({
  back,
  forward,
  children,
}: {
  back?: () => void;
  forward?: () => void;
  children?: ReactNode;
}) {
  if (!back && !forward) return null;
  return (
    <Group gap="xs" justify="end" fz="sm" c="dimmed">
      {children}
      <Button disabled={!back} onClick={back}>
        Previous
      </Button>
      <Button disabled={!forward} onClick={forward}>
        Next
      </Button>
    </Group>
  );
}
