import { SECOND } from '../../core/duration.js';
import { erasureOwed } from '../../core/integrations/integration.js';
import type { SummaryOrDeleted } from '../../core/integrations/summary.js';
import { transaction } from '../../store/database.js';
import { withFence } from '../../store/fence.js';
import { eraseAllOf } from '../../store/housekeeping/erasure.js';
import { saveProgress } from '../../store/integrations.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { claimSyncState, saveAndSummarize, withProjection } from '../sync/sync-state.js';
import { eraseNextBatch } from './omitted-fields.js';

/** Erasure needs no provider and no credentials, so nothing that stops a sync stops it. */

const SLICE_MS = 15 * SECOND;

/** Erases for a while what is stored of the fields that `omit_fields` has gained. */
export function eraseOmittedFields(deps: Dependencies, input: ActivityInput): Promise<SummaryOrDeleted> {
  const { db, limitBulk } = deps;
  return runAttempt(deps, { ...input, sliceMs: SLICE_MS }, async (attempt) => {
    const current = await transaction(db, async (tx) => {
      const claimed = await claimSyncState(tx, input.id);
      return claimed && withProjection(attempt, tx, claimed);
    });
    if (!current) return 'deleted';
    let { integration } = current;
    while (erasureOwed(integration).length > 0) {
      attempt.signal.throwIfAborted();
      const before = integration;
      integration = await limitBulk(() =>
        withFence(db, before, async (tx) => {
          const erasure = await eraseNextBatch(deps, tx, { ...current.projection, integration: before });
          const erasedFields = erasure ? before.progress.erasedFields : before.config.omit_fields;
          const progress = { ...before.progress, erasure, erasedFields };
          await saveProgress(tx, before.id, progress);
          return { ...before, progress };
        }),
      );
      attempt.report({ step: integration.progress.erasure?.step, at: integration.progress.erasure?.at });
      if (attempt.shouldYield()) break;
    }
    return withFence(db, integration, (tx) => saveAndSummarize(attempt, tx, { ...current, integration }));
  });
}

/** Erases an integration that was deleted, with all that it has stored. */
export function eraseIntegration(deps: Dependencies, input: ActivityInput): Promise<void> {
  return runAttempt(deps, input, () => eraseAllOf(deps.db, input.id));
}
