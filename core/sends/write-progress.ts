/** A write's stage is stored as its status and its journal. */
import type { Problem } from '../integrations/problems.js';
import type { Journal, WriteStatus } from '../writes.js';
import type { Progress } from './lifecycle.js';

type Stored = Pick<WriteStatus, 'status' | 'error'> & { journal: Journal };

export function progressOf({
  status,
  journal,
}: {
  status: WriteStatus['status'];
  journal?: Journal;
}): Progress {
  if (status === 'UNKNOWN')
    return { stage: 'QA', cause: 'unknown', reason: '', since: 0, remindAt: null, deadline: null };
  if (status !== 'PENDING') return { stage: status === 'FAILED' ? status : 'SUBMITTED' };
  return { stage: 'QUEUED', attempts: journal?.faults?.count ?? 0, since: journal?.faults?.since, sendAt: 0 };
}

export function writeAfter(write: Stored & { id: string }, progress: Progress, problem?: Problem): Stored {
  const { done, intent, result } = write.journal;
  if (progress.stage === 'QUEUED') {
    const { attempts: count, since } = progress;
    const faults = since === undefined ? undefined : { count, since };
    // An operator's retry says that the request had no effect.
    const journal = write.status === 'UNKNOWN' ? { done } : { done, intent, faults };
    return { status: 'PENDING', error: problem ?? null, journal };
  }
  // The journal of one that has ended keeps no intent, which can quote the request.
  if (progress.stage === 'SUBMITTED')
    return { status: 'SUCCEEDED', error: null, journal: { done: {}, result } };
  if (progress.stage === 'FAILED')
    return { status: 'FAILED', error: problem ?? write.error, journal: { done: {} } };

  const state = intent
    ? `The request for the ${intent.step} may have taken effect.`
    : `The provider has the ${Object.keys(done).join(' and the ')}, but the rest is not done.`;
  const error: Problem = {
    kind: problem?.kind ?? 'unavailable',
    reason: `${state} ${problem?.reason}`,
    action: `Look in the provider's own app, then decide in the console, or with \`syncline resolve ${write.id}\`.`,
  };
  return { status: 'UNKNOWN', error, journal: write.journal };
}
