import type { ParsedForm, ParseResult } from '../../forms/index.js';
import { judgeCheck, type ParsePlan } from '../../core/apply/posting-checks.js';
import { HOUR } from '../../core/duration.js';
import {
  claimPosting,
  releaseOtherSlots,
  saveCheck,
  surveyChecks,
  type ClaimedPosting,
} from '../../store/apply/posting-checks.js';
import { announcePostingNews, notePostingNews, reportStatuses } from '../../store/apply/posting-events.js';
import { eraseExpiredTokens, getRevision, saveRevision } from '../../store/apply/revisions.js';
import { transaction, type Queryable } from '../../store/database.js';
import { activityClock } from '../clock.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { explainDriverFault } from './driver-fault.js';

type Reading = ParseResult | { status: 'setup'; reason: string };

/** Issuing a token costs no signal, so the workflow looks for expired ones at least this often. */
const TOKEN_SWEEP_MS = HOUR;

/** Does the postings workflow's small chores, and gives a free slot to each posting that waits. */
export function planParsing(
  { db, apply, settings }: Dependencies,
  { busy, now: workflowTime }: { busy: number[]; now: number },
): Promise<ParsePlan> {
  return withHeartbeat(async () => {
    const now = activityClock(workflowTime).now();
    const { parseConcurrency: concurrency } = apply;
    await releaseOtherSlots(db, busy);
    await announcePostingNews(db);
    await eraseExpiredTokens(db, now);
    const { due, nextAt } = await surveyChecks(db, now, Math.max(0, concurrency - busy.length));
    const free = [...Array(concurrency).keys()].filter((slot) => !busy.includes(slot));
    return {
      start: free.slice(0, due),
      concurrency,
      wakeAt: Math.min(nextAt ? Date.parse(nextAt) : Infinity, now + TOKEN_SWEEP_MS),
      historyLimit: settings.historyLimit,
    };
  });
}

/** Reads postings until none is due or its time slice ends. Returns how many. */
export function parsePostings(
  deps: Dependencies,
  { slot, now }: { slot: number; now: number },
): Promise<number> {
  const clock = activityClock(now);
  return withHeartbeat(async (heartbeat) => {
    const { signal } = heartbeat;
    let count = 0;
    for (; !clock.shouldYield(); count++) {
      signal.throwIfAborted();
      const posting = await claimPosting(deps.db, slot, clock.now());
      if (!posting) break;
      heartbeat.report({ posting: posting.id });
      const reading = await deps.apply.drivers.parse(posting.url, { signal }).catch((error): Reading => {
        signal.throwIfAborted();
        return { status: 'setup', reason: explainDriverFault(deps, error) };
      });
      await saveReading(deps, posting, reading, clock.now());
    }
    return count;
  });
}

function saveReading(
  { db, apply }: Dependencies,
  posting: ClaimedPosting,
  reading: Reading,
  now: number,
): Promise<void> {
  const verdict = judgeCheck(posting, reading, now, apply.recheckMs);
  return transaction(db, async (tx) => {
    const parsed = reading.status === 'parsed' ? reading : undefined;
    const revision = parsed ? await revisionFor(tx, posting, parsed) : posting.revision;
    if (!(await saveCheck(tx, posting, { ...verdict, revision }))) return;
    if (parsed && revision) await saveRevision(tx, { postingId: posting.id, revision }, parsed);

    const hasNewStatus = verdict.availability !== posting.availability;
    if (hasNewStatus) await reportStatuses(tx, [posting.id]);
    if (hasNewStatus || revision !== posting.revision) await notePostingNews(tx);
  });
}

async function revisionFor(
  db: Queryable,
  { id, revision }: ClaimedPosting,
  parsed: ParsedForm,
): Promise<number> {
  if (revision === null) return 1;
  const { driver, form } = await getRevision(db, { postingId: id, revision });
  const isSame = driver === parsed.driver && JSON.stringify(form) === JSON.stringify(parsed.form);
  return isSame ? revision : revision + 1;
}
