import { OutcomeUnknown, ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import { unifiedIds } from '../../connectors/engine/unified.js';
import { backoffMs } from '../../core/backoff.js';
import { DAY, MINUTE, SECOND } from '../../core/duration.js';
import { InputError } from '../../core/errors.js';
import type { Integration } from '../../core/integrations/integration.js';
import { handlingOf, type Problem } from '../../core/integrations/problems.js';
import type { Journal } from '../../core/writes.js';
import { isDatabaseOutage, transaction } from '../../store/database.js';
import { despiteOutage } from '../../store/despite-outage.js';
import { FencedError, findIntegration } from '../../store/integrations.js';
import { insertRequest } from '../../store/sync/requests.js';
import { claimWrite, concludeWrite, saveWrite, type ClaimedWrite } from '../../store/writes/writes.js';
import { activityClock, type Clock } from '../clock.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { openProvider } from '../open-provider.js';
import { LookAgain, runStep, Undecidable } from './steps.js';

const RETRY_BACKOFF = { firstMs: 2 * SECOND, maxMs: 15 * MINUTE };
const GIVE_UP_AFTER_MS = DAY;

export type WriteStep = { wake: { at: number; why: string } } | { integrationToWake: string | null };

/** Takes a write as far as it can go now. Temporal may repeat this freely, since the journal says what was sent. */
export function performWrite(
  deps: Dependencies,
  input: { writeId: string; now: number },
): Promise<WriteStep> {
  const { db, vault } = deps;
  const clock = activityClock(input.now);
  return withHeartbeat(async ({ signal }) => {
    const write = await claimWrite(db, vault, input.writeId, 'PENDING');
    const integration = write && (await findIntegration(db, write.integrationId));
    if (!write || !integration || integration.deleting) return { integrationToWake: null };
    try {
      const changed = await run(deps, integration, write, clock, signal);
      await transaction(db, async (tx) => {
        await concludeWrite(tx, vault, integration, write, { status: 'SUCCEEDED', error: null });
        if (changed.length > 0)
          await insertRequest(tx, integration.id, { kind: 'webhook', hint: { changed } });
      });
      return { integrationToWake: changed.length > 0 ? integration.id : null };
    } catch (error) {
      if (signal.aborted || error instanceof FencedError || isDatabaseOutage(error)) throw error;
      const problem = problemOf(deps, write, error);
      const pause = pauseAfter(error, problem, write.journal, clock.now());
      if (pause) {
        await despiteOutage(() => saveWrite(db, vault, write, { status: 'PENDING', error: problem }));
        return { wake: { at: clock.now() + pause.waitMs, why: pause.why } };
      }
      await transaction(db, (tx) => concludeWrite(tx, vault, integration, write, verdictOn(write, problem)));
      return { integrationToWake: null };
    }
  });
}

/** Returns the models that the write has changed. */
async function run(
  deps: Dependencies,
  integration: Integration,
  write: ClaimedWrite,
  clock: Clock,
  stop: AbortSignal,
) {
  const sending = new AbortController();
  const signal = AbortSignal.any([stop, sending.signal]);
  const { provider, api, settings } = openProvider(deps, integration, { signal });
  const { actAs, input } = write.request;
  const definition = provider.writes?.[write.action];
  if (!definition) throw new InputError(`${provider.title} no longer has the write ${write.action}.`);

  const ledger = {
    journal: write.journal,
    settleMs: deps.settings.writeSettleMs,
    save: () => despiteOutage(() => saveWrite(deps.db, deps.vault, write)),
    now: clock.now,
    cutOff: () => sending.abort(),
  };
  const result = await definition.run({
    input,
    api,
    settings,
    writeId: write.id,
    actor: actAs === undefined ? api : openProvider(deps, integration, { signal, actAs }).api,
    idOf: unifiedIds(integration.id),
    step: (name, step) => runStep(ledger, name, step),
  });
  write.journal.result = { ...result };
  return definition.changes;
}

function problemOf({ log }: Dependencies, { id }: ClaimedWrite, error: unknown): Problem {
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
  if (error instanceof RateLimitWait) return { waitMs: error.waitMs, why: 'the rate limit' };
  if (error instanceof LookAgain) return { waitMs: error.waitMs, why: 'a trace of the request' };
  const { count, since } = journal.faults ?? { count: 0, since: now };
  const mayPass = error instanceof OutcomeUnknown || handlingOf(problem).passing;
  if (!mayPass || now - since > GIVE_UP_AFTER_MS) return undefined;
  journal.faults = { count: count + 1, since };
  const askedMs = error instanceof ProviderError ? (error.retryAfterMs ?? 0) : 0;
  return { waitMs: Math.max(askedMs, backoffMs(count + 1, RETRY_BACKOFF)), why: 'the next attempt' };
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
    action: `Look in the provider's own app, then decide with POST /v1/writes/${id}/resolve.`,
  };
  return { status: 'UNKNOWN', error } as const;
}
