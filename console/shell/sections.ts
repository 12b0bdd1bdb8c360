import type { Scope } from '../../core/api-keys.js';
import { allows, useSession } from './session.js';

interface Section {
  name: string;
  to: string;
  /** Follows `g` on the keyboard. */
  key: string;
  /** One will do. */
  scopes: Scope[];
  /** It is about all integrations. */
  ofAll?: true;
}

/** The server lists the same paths, to serve them on a reload. */
const SECTIONS: Section[] = [
  { name: 'Overview', to: '/', key: 'o', scopes: ['read'] },
  { name: 'Changes', to: '/changes', key: 'c', scopes: ['read'] },
  { name: 'Endpoints', to: '/endpoints', key: 'e', scopes: ['read'], ofAll: true },
  { name: 'AI Apply', to: '/apply', key: 'a', scopes: ['read', 'write', 'qa'], ofAll: true },
  { name: 'Find', to: '/find', key: 'f', scopes: ['read'] },
  { name: 'Activity', to: '/activity', key: 'y', scopes: ['read', 'qa'] },
];

export const sectionAt = (pathname: string) => SECTIONS.findLast(({ to }) => pathname.startsWith(to));

/** Those that the key may open. */
export function useSections(): Section[] {
  const session = useSession();
  return SECTIONS.filter(({ scopes, ofAll }) => allows(session, { scope: scopes, ofAll }));
}
