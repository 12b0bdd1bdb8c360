/** The connect page's requests. Whatever goes wrong with one comes out as a notice, and never as the server's words. */
import { useQuery } from '@tanstack/react-query';
import { useLocation } from 'react-router';
import type { Notice } from '../../core/link-states.js';
import type { FileChoices } from '../../server/connect-links/files/choices.js';
import type { ClosedView, LinkView } from '../../server/connect-links/view.js';
import { queryClient } from '../api/queries.js';
import { withQuery, type Method } from '../api/request.js';

export type PageNotice = Notice | { code: 'offline' | 'file_changed' | 'consent_failed'; values?: undefined };

export class LinkError extends Error {
  constructor(readonly notice: PageNotice) {
    super(notice.code);
  }
}

export const noticeOf = (error: Error | null): PageNotice | undefined =>
  error ? (error instanceof LinkError ? error.notice : { code: 'unexpected' }) : undefined;

async function send<T>(
  method: Method,
  path: string,
  body: BodyInit | undefined,
  headers: object,
): Promise<T> {
  // The link's secret is the address's fragment.
  const proof = { 'x-connect-link': location.hash.replace(/\W/g, '') || 'none' };
  const response = await fetch(`/v1/link${path}`, { method, body, headers: { ...proof, ...headers } }).catch(
    () => undefined,
  );
  const answer = (await response?.json().catch(() => undefined)) as
    { data: T; error?: { notice?: Notice } } | undefined;
  if (response?.ok && answer) return answer.data;
  if (answer) throw new LinkError(answer.error?.notice ?? { code: 'unexpected' });
  // A proxy has answered, or nobody.
  throw new LinkError({ code: response?.status === 413 ? 'file_too_large' : 'offline' });
}

export const ask = <T>(method: Method, path: string, body?: object) =>
  send<T>(method, path, JSON.stringify(body), { 'content-type': 'application/json' });

export async function sendFile<T>(path: string, file: File, choices: FileChoices): Promise<T> {
  // A browser refuses to read a file that was saved again after it was chosen, and fetch reports that as an outage.
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new LinkError({ code: 'file_changed' });
    });
  return send<T>('PUT', withQuery(path, { name: file.name }), file, {
    'content-type': 'application/octet-stream',
    'x-file-choices': encodeURIComponent(JSON.stringify(choices)),
  });
}

export const isOpen = (view: LinkView | ClosedView): view is LinkView => 'choices' in view;

export function useLinkState() {
  const { pathname, hash } = useLocation();
  return useQuery({
    queryKey: ['link', hash],
    queryFn: () => ask<LinkView | ClosedView>('GET', withQuery('/state', { id: pathname.split('/')[2] })),
    refetchInterval: ({ state: { data } }) =>
      data && !isOpen(data) ? false : data?.state === 'syncing' ? 700 : 2500,
  });
}

/** Resolves with the state as the server has it now. */
export async function refreshLink(): Promise<LinkView | ClosedView | undefined> {
  const queryKey = ['link', location.hash];
  await queryClient.invalidateQueries({ queryKey });
  return queryClient.getQueryData(queryKey);
}

/** For a request that costs one of the link's tries: it is made once for each time that its screen opens. */
export const ONCE = { staleTime: 'static', gcTime: 0 } as const;
