import { MutationCache, QueryCache, QueryClient, useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { request, RequestError, withQuery, type Query } from './request.js';

export const SESSION_KEY = ['session'];

/**
 * Pages stay live by asking again. The WebSocket would send every customer's records to each open tab,
 * and says nothing of a run's progress. A hidden tab does not ask.
 */
export const REFRESH_MS = 2500;

/** Shows the sign-in page, and drops all that the session had loaded. */
export function forgetSession(): void {
  queryClient.setQueryData(SESSION_KEY, null);
  queryClient.removeQueries({ queryKey: ['api'] });
}

function onError(error: Error): void {
  if (error instanceof RequestError && error.status === 401) forgetSession();
}

export const queryClient = new QueryClient({
  queryCache: new QueryCache({
    onError(error, query) {
      // What is gone may have been erased, so its last answer does not stay on screen.
      if (error instanceof RequestError && error.status === 404) query.setState({ data: undefined });
      onError(error);
    },
  }),
  mutationCache: new MutationCache({ onError }),
  // A browser that is offline can still reach a Syncline on its own machine.
  defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
});

interface Options {
  /** Whether to ask again, always or by the last answer. */
  live?: boolean | ((answer: unknown) => boolean);
  enabled?: boolean;
}

/** While only `query` differs, the last answer stays on screen until the next arrives. */
export function useApi<T>(url: string, query: Query = {}, { live = true, enabled = true }: Options = {}) {
  const isLive = typeof live === 'function' ? live : () => live;
  return useQuery<T>({
    queryKey: ['api', url, query],
    queryFn: ({ signal }) => request<T>('GET', withQuery(url, query), undefined, signal),
    placeholderData: (previous, previousQuery) => (previousQuery?.queryKey[1] === url ? previous : undefined),
    refetchInterval: ({ state }) => isLive(state.data) && REFRESH_MS,
    refetchOnWindowFocus: ({ state }) => isLive(state.data),
    enabled,
  });
}

export interface List<T> {
  results: T[];
  next: string | null;
}

/** A search reads every row, so it is repeated only while a send that it found may still change. */
export function whileUnsettled(answer: unknown): boolean {
  const { results = [] } = (answer ?? {}) as Partial<List<{ status?: string }>>;
  return results.some(({ status }) => status === 'PENDING' || status === 'UNKNOWN');
}

/** A list, one page at a time. Another filter starts again at the first page. */
export function usePages<T>(url: string, query: Query = {}, options: Options = {}) {
  const list = withQuery(url, query);
  const [trail, setTrail] = useState({ list, cursors: [] as string[] });
  if (trail.list !== list) setTrail({ list, cursors: [] });
  const { cursors } = trail;
  const page = useApi<List<T>>(url, { page_size: 25, ...query, cursor: cursors.at(-1) }, options);
  const next = page.isPlaceholderData ? null : page.data?.next;
  return {
    page,
    back: cursors.length > 0 ? () => setTrail({ list, cursors: cursors.slice(0, -1) }) : undefined,
    forward: next ? () => setTrail({ list, cursors: [...cursors, next] }) : undefined,
  };
}
export type Pages<T> = ReturnType<typeof usePages<T>>;

export const refresh = () => queryClient.invalidateQueries({ queryKey: ['api'] });

/** A write. What is on screen is read again after it. */
export function useCommand<Result, Input = void>(send: (input: Input) => Promise<Result>) {
  return useMutation({
    mutationFn: send,
    onSettled: () => void refresh(),
  });
}
