import { randomUUID } from 'node:crypto';
import { SECOND } from '../../core/duration.js';
import { erasureOwed, fieldErasureOwed, type Progress } from '../../core/integrations/integration.js';
import type { SummaryOrDeleted } from '../../core/integrations/summary.js';
import { transaction } from '../../store/database.js';
import { withFence } from '../../store/fence.js';
import { eraseAllOf, eraseSomeOfAccount } from '../../store/housekeeping/erasure.js';
import { saveProgress } from '../../store/integrations.js';
import { readModelStates } from '../../store/sync/model-states.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { claimSyncState, saveAndSummarize, withProjection } from '../sync/sync-state.js';
import { eraseNextBatch } from './fields.js';
import { eraseNextPerson, type Erasing } from './people.js';

/** Erasure needs no provider and no credentials, so nothing that stops a sync stops it. */

const SLICE_MS = 15 * SECOND;

/** Erases for a while what must no longer be stored. Running workflows know it by this name. */
export function eraseOmittedFields(deps: Dependencies, input: ActivityInput): Promise<SummaryOrDeleted> {
  const { db, vault, limitBulk } = deps;
  return runAttempt(deps, { ...input, sliceMs: SLICE_MS }, async (attempt) => {
    const current = await transaction(db, async (tx) => {
      const claimed = await claimSyncState(attempt, tx, input.id);
      return claimed && withProjection(attempt, tx, claimed);
    });
    if (!current) return 'deleted';
    let { integration } = current;
    do {
      attempt.signal.throwIfAborted();
      const before = integration;
      integration = await limitBulk(() =>
        withFence(db, before, async (tx) => {
          const projection = { ...current.projection, integration: before };
          const progress = {
            ...before.progress,
            ...(await eraseSome({ tx, vault, projection, runId: randomUUID() })),
          };
          await saveProgress(tx, before.id, progress);
          return { ...before, progress };
        }),
      );
      attempt.report({ step: integration.progress.erasure?.step, at: integration.progress.erasure?.at });
    } while (erasureOwed(integration).length > 0 && !attempt.shouldYield());
    return withFence(db, integration, async (tx) => {
      const models = await readModelStates(tx, integration);
      return saveAndSummarize(attempt, tx, { ...current, integration, models });
    });
  });
}

async function eraseSome(erasing: Erasing): Promise<Partial<Progress>> {
  const { integration } = erasing.projection;
  const { id, config, progress, scope } = integration;
  if (progress.isMoving) return { isMoving: await eraseSomeOfAccount(erasing.tx, id) };
  if (fieldErasureOwed(integration).length > 0) {
    const erasure = await eraseNextBatch(erasing);
    return erasure
      ? { erasure }
      : { erasure, erasedFields: config.omit_fields, narrowed: [], staleMappings: [] };
  }
  if (
    !erasing.projection.provider &&
    (progress.isErasingPeople || scope?.revision !== progress.scopeRevision)
  )
    throw new Error(`This worker lacks the definition of ${integration.provider}, which the erasure needs.`);
  return { isErasingPeople: progress.isErasingPeople && (await eraseNextPerson(erasing)) };
}

/** Erases an integration that was deleted, with all that it has stored. */
export function eraseIntegration(deps: Dependencies, input: ActivityInput): Promise<void> {
  return runAttempt(deps, input, () => eraseAllOf(deps.db, input.id));
}
