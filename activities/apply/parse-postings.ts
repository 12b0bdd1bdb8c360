import { judgeCheck, type ParsePlan } from '../../core/apply/posting-checks.js';
import { HOUR } from '../../core/duration.js';
import { POSTINGS } from '../../core/wakeups.js';
import type { ParseResult } from '../../forms/index.js';
import { lockSite, publishForm, readCorrections } from '../../store/apply/corrections.js';
import {
  claimPosting,
  releaseOtherSlots,
  saveCheck,
  surveyChecks,
  type ClaimedPosting,
} from '../../store/apply/posting-checks.js';
import { announcePostingNews, notePostingNews, reportStatuses } from '../../store/apply/posting-events.js';
import { eraseExpiredTokens, findLatestRevision } from '../../store/apply/revisions.js';
import { transaction } from '../../store/database.js';
import { isLatest } from '../../store/fence.js';
import { clearWakeup } from '../../store/wakeups.js';
import { runAttempt } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { explainDriverFault } from './driver-fault.js';

type Reading = ParseResult | { status: 'setup'; reason: string };

/** Issuing a token costs no signal, so the workflow looks for expired ones at least this often. */
const TOKEN_SWEEP_MS = HOUR;

/** Does the postings workflow's small chores, and gives a free slot to each posting that waits. */
export function planParsing(deps: Dependencies, input: { busy: number[]; now: number }): Promise<ParsePlan> {
  const { db, apply, settings } = deps;
  const { busy } = input;
  return runAttempt(deps, input, async (attempt) => {
    const now = attempt.now();
    await clearWakeup(db, POSTINGS);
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
  return runAttempt(deps, { now }, async (attempt) => {
    const { signal } = attempt;
    let count = 0;
    for (; !attempt.shouldYield(); count++) {
      signal.throwIfAborted();
      const posting = await claimPosting(deps.db, slot, attempt.now());
      if (!posting) break;
      attempt.report({ posting: posting.id });
      const corrections = await readCorrections(deps.db, posting.siteId);
      const lastRecipe = (await findLatestRevision(deps.db, posting.id))?.recipe;
      const reading = await deps.apply.drivers
        .parse(posting.url, { signal, button: corrections.button ?? undefined, corrections, lastRecipe })
        .catch((error): Reading => {
          signal.throwIfAborted();
          return { status: 'setup', reason: explainDriverFault(deps, error) };
        });
      await saveReading(deps, posting, reading, attempt.now());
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
    await lockSite(tx, posting.siteId, 'share');
    // A command or a newer attempt may have taken the posting over.
    if (!(await isLatest(tx, posting.fence))) return;
    const parsed = reading.status === 'parsed' ? reading : undefined;
    const revision =
      parsed &&
      (await publishForm(
        tx,
        posting.id,
        { ...parsed, asRead: parsed.form },
        await readCorrections(tx, posting.siteId),
      ));
    await saveCheck(tx, posting, { ...verdict, revision, doubts: parsed && (parsed.doubts ?? []) });

    const hasNewStatus = verdict.availability !== posting.availability;
    if (hasNewStatus) await reportStatuses(tx, [posting.id]);
    if (hasNewStatus || (parsed && revision !== posting.revision)) await notePostingNews(tx);
  });
}
