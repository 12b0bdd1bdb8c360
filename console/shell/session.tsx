import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { createContext, use, type ReactNode } from 'react';
import type { Scope } from '../../core/api-keys.js';
import type { Session } from '../../server/routes/sessions.js';
import { REFRESH_MS, SESSION_KEY } from '../api/queries.js';
import { request, RequestError } from '../api/request.js';
import { ErrorNotice } from '../parts/notice.js';
import { SignIn } from './sign-in.js';

/** Outside the gate there is only the connect page, whose visitor may do all that it shows. */
const SessionContext = createContext<Session>({
  name: '',
  is_person: false,
  read_only: false,
  scopes: null,
  integrations: null,
  public_url: null,
  workflows_url: null,
});

const WRITING_SCOPES = ['write', 'qa', 'admin'];

/** A key whose scopes change nothing counts as read-only. */
export function useSession(): Session {
  const session = use(SessionContext);
  const mayWrite = session.scopes?.some((scope) => WRITING_SCOPES.includes(scope)) ?? true;
  return { ...session, read_only: session.read_only || !mayWrite };
}

/** What a route asks of a key. */
export interface Need {
  /** Of several, one will do. Default: admin. */
  scope?: Scope | Scope[];
  /** A key for single integrations may not call it. */
  ofAll?: boolean;
}

export function allows({ scopes, integrations }: Session, { scope = [], ofAll }: Need): boolean {
  const hasScope = scopes?.some((held) => held === 'admin' || [scope].flat().includes(held)) ?? true;
  return hasScope && !(ofAll && integrations);
}

/** Whether the key may call a route of this scope that is about all integrations. */
export const useMayAsk = (scope: Need['scope']) => allows(useSession(), { scope, ofAll: true });

/** Why the key may not make a change, if it may not. */
export function useRefusal({ scope = 'admin', ofAll }: Need = {}): string | undefined {
  const session = useSession();
  if (session.is_person && !allows(session, { scope }))
    return `None of your groups has the scope ${[scope].flat().join(' or ')}`;
  if (session.read_only) return 'This key is read-only';
  if (!allows(session, { scope })) return `This needs a key with the scope ${[scope].flat().join(' or ')}`;
  return allows(session, { scope, ofAll }) ? undefined : 'This needs a key for all integrations';
}

const codeInAddress = () => new URLSearchParams(location.hash.slice(1)).get('code');

// Taken as the script loads, so that the code is not left in the address bar or the history.
let code = codeInAddress();
if (code) history.replaceState(null, '', location.pathname + location.search);
// A link pasted into an open tab differs only in its fragment, so it loads nothing by itself.
addEventListener('hashchange', () => codeInAddress() && location.reload());

let linkFailure: string | undefined;

async function openSession(): Promise<Session | null> {
  try {
    if (code) return await request<Session>('POST', '/v1/session', { code });
  } catch (error) {
    // A used link is no trouble to someone who is still signed in.
    linkFailure = (error as Error).message;
  } finally {
    code = null;
  }
  return request<Session>('GET', '/v1/session').catch((error: unknown) => {
    if (error instanceof RequestError && error.status === 401) return null;
    throw error;
  });
}

export function SessionGate({ children }: { children: ReactNode }) {
  // A sign-in in another tab replaces this tab's cookie too.
  const query = useQuery({
    queryKey: SESSION_KEY,
    queryFn: openSession,
    refetchInterval: ({ state }) => Boolean(state.data) && REFRESH_MS,
    refetchOnWindowFocus: ({ state }) => Boolean(state.data),
  });
  const { data: session, error, refetch } = query;
  if (session) return <SessionContext value={session}>{children}</SessionContext>;
  if (session === null) return <SignIn notice={linkFailure} />;
  return (
    <main className="column">
      <ErrorNotice message={error?.message}>
        <Button onClick={() => void refetch()}>Try again</Button>
      </ErrorNotice>
    </main>
  );
}
