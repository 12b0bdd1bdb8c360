/** What a look at a posting's page means for the posting. */
import { backoffMs } from '../backoff.js';
import { DAY, SECOND } from '../duration.js';
import type { Posting } from './posting.js';

/** `setup` is a fault of ours, such as a missing browser. */
export type Finding =
  { status: 'parsed' } | { status: 'offline' | 'no_form' | 'retryable' | 'setup'; reason: string };

export interface CheckState {
  availability: Posting['availability'];
  revision: number | null;
  archivedAt: string | null;
  failures: number;
}

export interface Verdict extends Pick<CheckState, 'availability' | 'failures'> {
  problem: string | null;
  checkAt: number | null;
}

/** What the postings workflow does next. */
export interface ParsePlan {
  /** The slots to put to work. */
  start: number[];
  concurrency: number;
  wakeAt: number;
  historyLimit: number;
}

const FIRST_RETRY_MS = 10 * SECOND;
/** With the backoff, about five minutes. */
const FAILURES_WHILE_PENDING = 6;
/** A site's own fault can look like a closed job, so one that went offline is watched for a while. */
const WATCH_OFFLINE_MS = 7 * DAY;
const ROUNDS_PER_INTERVAL = 24;

export function judgeCheck(posting: CheckState, finding: Finding, now: number, recheckMs: number): Verdict {
  const round = nextRound(now, recheckMs);
  if (finding.status === 'parsed')
    return { availability: 'APPLYABLE', problem: null, failures: 0, checkAt: round };

  const isPassing = finding.status === 'retryable' || finding.status === 'setup';
  const failures = isPassing ? posting.failures + 1 : 0;
  const retryAt = now + backoffMs(failures, { firstMs: FIRST_RETRY_MS, maxMs: Infinity });
  const isGivenUp = posting.archivedAt !== null && now - Date.parse(posting.archivedAt) > WATCH_OFFLINE_MS;
  return {
    availability: availabilityAfter(posting, finding, failures),
    problem: finding.reason,
    failures,
    checkAt: isGivenUp ? null : isPassing ? Math.min(retryAt, round) : round,
  };
}

function availabilityAfter(
  { availability }: CheckState,
  { status }: Finding,
  failures: number,
): Posting['availability'] {
  if (status === 'offline') return 'ARCHIVED';
  // As at Kombo, a failed check does not take away a form that an earlier one read.
  if (availability !== 'PENDING') return availability;
  return status === 'retryable' && failures < FAILURES_WHILE_PENDING ? 'PENDING' : 'UNAVAILABLE';
}

/** Checks fall due together, so that one timer and a few activities serve many postings. */
function nextRound(now: number, recheckMs: number): number {
  const step = Math.ceil(recheckMs / ROUNDS_PER_INTERVAL);
  return Math.floor((now + recheckMs) / step) * step;
}
