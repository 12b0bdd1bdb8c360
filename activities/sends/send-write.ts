import { OutcomeUnknown, ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import { unifiedIds } from '../../connectors/engine/unified.js';
import type { Write } from '../../connectors/engine/writes.js';
import { backoffMs } from '../../core/backoff.js';
import { DAY, MINUTE, SECOND } from '../../core/duration.js';
import { InputError } from '../../core/errors.js';
import type { Integration } from '../../core/integrations/integration.js';
import { handlingOf, type Problem } from '../../core/integrations/problems.js';
import { queued, type Queued, type WriteOutcome } from '../../core/sends.js';
import type { Journal, WriteStatus } from '../../core/writes.js';
import { isDatabaseOutage } from '../../store/database.js';
import { FencedError } from '../../store/fence.js';
import { leaveLine } from '../../store/sends/line.js';
import { submitRequest } from '../../store/sync/requests.js';
import {
  claimWrite,
  concludeWrite,
  findIntegrationOfWrite,
  findWriteStatus,
  readOpenWrite,
  saveWrite,
  type ClaimedWrite,
  type OpenWrite,
} from '../../store/writes/writes.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { openProvider } from '../open-provider.js';
import { sendOnce } from './send-once.js';
import { LookAgain, runStep, Undecidable, type Sending } from './write-steps.js';

const RETRY_BACKOFF = { firstMs: 2 * SECOND, maxMs: 15 * MINUTE };
const GIVE_UP_AFTER_MS = DAY;
const SLOT_BACKOFF = { firstMs: 10 * SECOND, maxMs: 10 * SECOND };

/** Takes a write as far as it can go now. Temporal may repeat this freely, since the journal says what was sent. */
export function sendWrite(deps: Dependencies, input: ActivityInput): Promise<Queued | WriteOutcome> {
  const { db, vault } = deps;
  const { id } = input;
  return runAttempt(deps, input, async (attempt) => {
    const integration = await findIntegrationOfWrite(db, id);
    const definitionOf = ({ action }: OpenWrite) =>
      integration && deps.catalog.find(integration.provider)?.writes?.[action];

    const result = await deps.sendSlots.use(integration?.id ?? id, () =>
      sendOnce<ClaimedWrite, Queued | WriteOutcome>(attempt, {
        ref: { kind: 'write', id },
        async subjectOf(tx, otherId) {
          const other = await readOpenWrite(tx, vault, otherId);
          return definitionOf(other)?.subject?.(other.request.input);
        },
        claim: async () => (integration?.deleting ? undefined : claimWrite(db, vault, id, 'PENDING')),
        send: async (sender, write) =>
          integration ? attemptWrite({ sender, write }, integration, definitionOf(write)) : { stage: 'GONE' },
        async readState() {
          const status = integration?.deleting ? undefined : await findWriteStatus(db, id);
          return status === 'PENDING' ? queued('the next attempt', 0) : { stage: status ?? 'GONE' };
        },
        onWaitFor: (sender, write, aheadId) =>
          sender.record((tx) =>
            saveWrite(tx, vault, write, { status: 'PENDING', error: waitingFor(aheadId) }),
          ),
      }),
    );
    return (
      result ?? queued("a free slot among this customer's sends", attempt.now() + backoffMs(1, SLOT_BACKOFF))
    );
  });
}

async function attemptWrite(
  sending: Sending,
  integration: Integration,
  definition: Write | undefined,
): Promise<Queued | WriteOutcome> {
  const { sender, write } = sending;
  const { vault } = sender.deps;
  async function conclude(
    verdict: Pick<WriteStatus, 'error'> & { status: 'SUCCEEDED' | 'FAILED' | 'UNKNOWN' },
  ) {
    const { status } = verdict;
    await sender.record(async (tx, wake) => {
      // A commit whose answer was lost is repeated, and must not be announced twice.
      if ((await findWriteStatus(tx, write.id)) !== 'PENDING') return;
      await concludeWrite(tx, vault, write, verdict);
      if (status !== 'UNKNOWN' || !definition?.isOrderSensitive)
        await leaveLine(tx, wake, { kind: 'write', id: write.id });
      if (status === 'SUCCEEDED' && definition?.changes.length)
        await submitRequest(tx, wake, integration.id, {
          kind: 'webhook',
          hint: { changed: definition.changes },
        });
    });
    return { stage: status };
  }

  try {
    write.journal.result = { ...(await run(sending, integration, definition)) };
  } catch (error) {
    // A verdict that the provider gave is kept, also while the worker stops.
    const isVerdict = error instanceof ProviderError || error instanceof RateLimitWait;
    if ((sender.signal.aborted && !isVerdict) || error instanceof FencedError || isDatabaseOutage(error))
      throw error;
    const problem = problemFrom(sender.deps, write, error);
    const pause = pauseAfter(error, problem, write.journal, sender.now());
    if (!pause) return conclude(verdictOn(write, problem));
    await sender.record((tx) => saveWrite(tx, vault, write, { status: 'PENDING', error: problem }));
    return queued(pause.waitsFor, sender.now() + pause.waitMs);
  }
  return conclude({ status: 'SUCCEEDED', error: null });
}

function run(sending: Sending, integration: Integration, definition: Write | undefined): Promise<object> {
  const { deps, signal } = sending.sender;
  const { id: writeId, action, request } = sending.write;
  const { provider, api, settings } = openProvider(deps, integration, { signal });
  if (!definition) throw new InputError(`${provider.title} no longer has the write ${action}.`);
  const { actAs, input } = request;
  return definition.run({
    input,
    api,
    settings,
    writeId,
    actor: actAs === undefined ? api : openProvider(deps, integration, { signal, actAs }).api,
    idOf: unifiedIds(integration.id),
    step: (name, step) => runStep(sending, name, step),
  });
}

function waitingFor(aheadId: string): Problem {
  return {
    kind: 'unavailable',
    reason: `It waits for write ${aheadId}, which is about the same record and was asked for first.`,
    action: `Syncline goes on by itself, unless that write is UNKNOWN. Then decide in the console, or with \`syncline resolve ${aheadId}\`.`,
  };
}

function problemFrom({ log }: Dependencies, { id }: ClaimedWrite, error: unknown): Problem {
  if (error instanceof ProviderError) return error.problem;
  if (error instanceof InputError || error instanceof Undecidable)
    return {
      kind: 'rejected',
      code: 'PLATFORM.INPUT_INVALID',
      reason: error.message,
      action: 'Correct the request.',
    };
  if (error instanceof RateLimitWait || error instanceof LookAgain)
    return { kind: 'unavailable', reason: `${error.message}.`, action: 'Syncline goes on by itself.' };
  log.error({ err: error, write: id }, 'A write failed unexpectedly');
  return {
    kind: 'unavailable',
    reason: 'Syncline failed unexpectedly.',
    action: "The worker's log has the cause.",
  };
}

/** Undefined if waiting will not help. */
function pauseAfter(error: unknown, problem: Problem, journal: Journal, now: number) {
  if (error instanceof RateLimitWait) return { waitMs: error.waitMs, waitsFor: 'the rate limit' };
  if (error instanceof LookAgain) return { waitMs: error.waitMs, waitsFor: 'a trace of the request' };
  const { count, since } = journal.faults ?? { count: 0, since: now };
  const mayPass = error instanceof OutcomeUnknown || handlingOf(problem).isTransient;
  if (!mayPass || now - since > GIVE_UP_AFTER_MS) return undefined;
  journal.faults = { count: count + 1, since };
  const askedMs = error instanceof ProviderError ? (error.retryAfterMs ?? 0) : 0;
  return { waitMs: Math.max(askedMs, backoffMs(count + 1, RETRY_BACKOFF)), waitsFor: 'the next attempt' };
}

/** A write that has had some effect, or may have, is not reported as failed: its caller would send it again. */
function verdictOn({ id, journal }: ClaimedWrite, problem: Problem) {
  const done = Object.keys(journal.done);
  if (!journal.intent && done.length === 0) return { status: 'FAILED', error: problem } as const;
  const state = journal.intent
    ? `The request for the ${journal.intent.step} may have taken effect.`
    : `The provider has the ${done.join(' and the ')}, but the rest is not done.`;
  const error: Problem = {
    kind: problem.kind,
    reason: `${state} ${problem.reason}`,
    action: `Look in the provider's own app, then decide in the console, or with \`syncline resolve ${id}\`.`,
  };
  return { status: 'UNKNOWN', error } as const;
}
