/** How often a visitor may try, and how long they are kept waiting. */
import { SECOND } from '../../core/duration.js';
import { countUse, type ConnectLink } from '../../store/access/connect-links.js';
import type { ServerDependencies } from '../dependencies.js';
import { VisitorError } from './notices.js';

/** A link must not serve to guess at keys, nor at what an earlier file held. */
const MOST = { tries: 30, previews: 100 };

/** No further request to the provider begins after this. */
export const ENOUGH_MS = 12 * SECOND;
const LONGEST_WAIT_MS = 18 * SECOND;

export const isExhausted = ({ tries, previews }: ConnectLink) =>
  tries >= MOST.tries || previews >= MOST.previews;

export async function spend(
  { db }: ServerDependencies,
  link: ConnectLink,
  use: keyof typeof MOST,
): Promise<void> {
  if ((await countUse(db, link.id, use)) > MOST[use])
    throw new VisitorError(
      429,
      { code: 'too_many_tries' },
      'This link has had too many tries. Ask whoever sent it for a new one.',
    );
}

/** Only for work that stores nothing, since it goes on after the time is up. */
export async function inTime<T>(work: Promise<T>, tooLate: () => Error, startedAt = Date.now()): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(tooLate()), startedAt + LONGEST_WAIT_MS - Date.now());
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
