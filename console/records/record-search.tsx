import { Button, Group, Stack, Text } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import type { StoredRecord } from '../../server/routes/history.js';
import type { List } from '../api/queries.js';
import { path, request, withQuery } from '../api/request.js';
import { Loaded } from '../parts/loaded.js';
import { RecordRows } from './record-list.js';

const PAGE = 25;
const SCANNED_AT_ONCE = 5000;

interface Props {
  id: string;
  model: string;
  among?: string;
  search: string;
  empty: ReactNode;
}

/** Shows matches as they are found, a stretch of the model at a time. Give each search its own `key`. */
export function RecordSearch({ id, model, among, search, empty }: Props) {
  const url = path`/v1/integrations/${id}/search/${model}`;
  const query = { among, search, page_size: PAGE, max_scanned: SCANNED_AT_ONCE };
  const found = useInfiniteQuery({
    queryKey: ['api', url, query],
    queryFn: ({ pageParam: cursor, signal }) =>
      request<List<StoredRecord>>('GET', withQuery(url, { ...query, cursor }), undefined, signal),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    select: ({ pages }) => pages.flatMap(({ results }) => results),
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  const [wanted, setWanted] = useState(PAGE);
  const { data = [], dataUpdatedAt, hasNextPage, isError, isFetching, fetchNextPage } = found;
  const isSearching = hasNextPage && !isError && data.length < wanted;
  useEffect(() => {
    if (isSearching && !isFetching) void fetchNextPage();
  }, [isSearching, isFetching, dataUpdatedAt, fetchNextPage]);

  return (
    <Loaded query={found}>
      {(records) => (
        <Stack gap="md">
          {records.length > 0 ? (
            <RecordRows id={id} model={model} among={among} records={records} />
          ) : (
            !hasNextPage && empty
          )}
          <Group justify="end">
            {isSearching ? (
              <Text c="dimmed" size="sm" role="status">
                Searching on…
              </Text>
            ) : (
              hasNextPage && <Button onClick={() => setWanted(records.length + PAGE)}>Show more</Button>
            )}
          </Group>
        </Stack>
      )}
    </Loaded>
  );
}
