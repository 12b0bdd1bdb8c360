import { OutcomeUnknown, ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import { unifiedIds } from '../../connectors/engine/unified.js';
import type { Write } from '../../connectors/engine/writes.js';
import { backoffMs } from '../../core/backoff.js';
import { SECOND } from '../../core/duration.js';
import { InputError } from '../../core/errors.js';
import type { Integration } from '../../core/integrations/integration.js';
import { handlingOf, type Problem } from '../../core/integrations/problems.js';
import { stateOf, type Outcome } from '../../core/sends/lifecycle.js';
import { queued, type SendState } from '../../core/sends/state.js';
import { claimApplicationsOf } from '../../store/apply/applications.js';
import { isDatabaseOutage } from '../../store/database.js';
import { FencedError } from '../../store/fence.js';
import { submitRequest } from '../../store/sync/requests.js';
import { claimWrite, findIntegrationOfWrite, readOpenWrite } from '../../store/writes/writes.js';
import { followWrite } from '../apply/outcomes.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { openProvider } from '../open-provider.js';
import { applyOutcome, postpone, sendOnce } from './send-once.js';
import { LookAgain, runStep, Undecidable, type Sending } from './write-steps.js';

const SLOT_BACKOFF = { firstMs: 10 * SECOND, maxMs: 10 * SECOND };

/** Takes a write as far as it can go now. Temporal may repeat this freely, since the journal says what was sent. */
export function sendWrite(deps: Dependencies, input: ActivityInput): Promise<SendState> {
  const { db, vault } = deps;
  const { id } = input;
  return runAttempt(deps, input, async (attempt) => {
    const integration = await findIntegrationOfWrite(db, id);
    const definitionOf = ({ action }: { action: string }) =>
      integration && deps.catalog.find(integration.provider)?.writes?.[action];

    const state = await deps.sendSlots.use(integration?.id ?? id, () =>
      sendOnce(
        attempt,
        { kind: 'write', id },
        {
          async subjectOf(tx, otherId) {
            const other = await readOpenWrite(tx, vault, otherId);
            return definitionOf(other)?.subject?.(other.request.input);
          },
          claim: () => claimWrite(db, vault, id, 'PENDING'),
          deliver: async (sender, write) =>
            integration && !integration.deleting
              ? deliver({ sender, write }, integration, definitionOf(write))
              : { stage: 'GONE' },
        },
      ),
    );
    return (
      state ?? queued("a free slot among this customer's sends", attempt.now() + backoffMs(1, SLOT_BACKOFF))
    );
  });
}

async function deliver(sending: Sending, integration: Integration, definition?: Write): Promise<SendState> {
  const { sender, write } = sending;
  let outcome: Outcome = { status: 'submitted', evidence: 'The provider took it.' };
  try {
    write.journal.result = { ...(await run(sending, integration, definition)) };
  } catch (error) {
    // A verdict that the provider gave is kept, also while the worker stops.
    const isVerdict = error instanceof ProviderError || error instanceof RateLimitWait;
    if ((sender.signal.aborted && !isVerdict) || error instanceof FencedError || isDatabaseOutage(error))
      throw error;
    const problem = problemFrom(sender.deps, write.id, error);
    if (error instanceof RateLimitWait)
      return postpone(sender, write, 'the rate limit', error.waitMs, problem);
    if (error instanceof LookAgain)
      return postpone(sender, write, 'a trace of the request', error.waitMs, problem);
    outcome = {
      status: error instanceof OutcomeUnknown || handlingOf(problem).isTransient ? 'retryable' : 'rejected',
      reason: problem.reason,
      problem,
      retryAfterMs: error instanceof ProviderError ? error.retryAfterMs : undefined,
      mayHaveArrived: write.journal.intent !== undefined || Object.keys(write.journal.done).length > 0,
    };
  }

  return sender.record(async (change) => {
    const { tx, wake } = change;
    const { isOrderSensitive, changes: changed = [] } = definition ?? {};
    const { progress } = await applyOutcome(sender, change, { ...write, isOrderSensitive }, outcome);
    if (progress.stage === 'SUBMITTED' && changed.length > 0)
      await submitRequest(tx, wake, integration.id, { kind: 'webhook', hint: { changed } });
    for (const application of progress.stage === 'QUEUED' ? [] : await claimApplicationsOf(tx, write.id)) {
      await followWrite(sender, change, application, write.id);
      await wake(application);
    }
    return stateOf({ ...write, progress });
  });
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
    step: (name, step) => runStep(sending, name, step, provider.title),
  });
}

function problemFrom({ log }: Dependencies, id: string, error: unknown): Problem {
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
