import { backoffMs } from '../../core/backoff.js';
import { MINUTE, SECOND } from '../../core/duration.js';
import { aboutIntegration } from '../../core/events.js';
import { unknownNameWarnings } from '../../core/integrations/field-names.js';
import type { Integration, ModelState, Progress } from '../../core/integrations/integration.js';
import { handlingOf, type Problem } from '../../core/integrations/problems.js';
import type { Run } from '../../core/integrations/runs.js';
import type { Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { closeRun, finishModels, warnFirst } from '../../store/sync/runs.js';
import type { Attempt } from '../attempt.js';
import { managerWarnings } from './check-managers.js';

const RETRY_BACKOFF = { firstMs: 10 * SECOND, maxMs: 30 * MINUTE };
/** A webhook usually ends these waits, so polling is only a fallback. */
const POLL_BACKOFF = { firstMs: MINUTE, maxMs: 30 * MINUTE };

/** Closes a run, and decides when to try again what failed. */
export async function endRun(
  { deps: { log, catalog }, now }: Attempt,
  tx: Transaction,
  integration: Integration,
  models: readonly ModelState[],
  runId: string,
): Promise<Progress> {
  await warnFirst(tx, runId, unknownNameWarnings(integration.config, models));
  const {
    status,
    trigger,
    added,
    changed,
    removed,
    held,
    error,
    started_at: startedAt,
  } = await closeRun(tx, runId);
  if (!error && (added + changed + removed > 0 || trigger === 'reconfigure'))
    await warnFirst(
      tx,
      runId,
      await managerWarnings(tx, catalog.find(integration.provider), integration, models),
    );
  log.info(
    {
      integration: integration.id,
      run: runId,
      trigger,
      status,
      added,
      changed,
      removed,
      held,
      problem: error?.kind,
    },
    'A run has ended',
  );
  if (status === 'SUCCEEDED') {
    await appendEvent(tx, 'workflow_finished', {
      ...aboutIntegration(integration),
      runId,
      trigger,
      added,
      changed,
      removed,
      held,
      startedAt,
    });
  }
  const retriable = models.flatMap(({ problem }) =>
    problem && !handlingOf(problem).noRetry ? [problem] : [],
  );
  if (retriable.length === 0) return { ...integration.progress, failedRuns: 0, retryAt: null };

  const failedRuns = integration.progress.failedRuns + 1;
  const backoff = retriable.every(({ kind }) => kind === 'not_ready' || kind === 'setup')
    ? POLL_BACKOFF
    : RETRY_BACKOFF;
  return {
    ...integration.progress,
    failedRuns,
    retryAt: Math.max(
      now() + backoffMs(failedRuns, backoff),
      ...models.map(({ retryAfter = 0 }) => retryAfter),
    ),
  };
}

const PAUSED: Problem = {
  kind: 'interrupted',
  reason: 'The integration was paused.',
  action: 'Resume it; the sync continues at the same page.',
};

export async function interruptRun(tx: Transaction, run: Run): Promise<void> {
  await finishModels(tx, run.id, [], PAUSED);
  await closeRun(tx, run.id);
}
