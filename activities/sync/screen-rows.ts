/** Whose records may be stored: not those of someone who was erased, or whom `employee_filter` leaves out. */
import { ProviderError, RETRIES_BY_ITSELF } from '../../connectors/engine/errors.js';
import { idsIn } from '../../connectors/engine/mapping/joins.js';
import type { Row } from '../../connectors/engine/privacy/intake.js';
import { modelOfList } from '../../connectors/engine/unified.js';
import { EMPLOYEES, modelsUnder } from '../../core/privacy/people.js';
import type { Transaction } from '../../store/database.js';
import { readModelStates, saveModelStates } from '../../store/sync/model-states.js';
import { findLiveIds, readRecords } from '../../store/sync/records.js';
import { stageLive, stageTombstones } from '../../store/sync/removals.js';
import { extendRun, findOpenRun } from '../../store/sync/runs.js';
import { storedMirror } from '../../store/sync/stored-mirror.js';
import { eraseForGood } from '../erase/people.js';
import { modelsBeforeFilter } from '../projection/projection.js';
import type { ModelSync } from './model-sync.js';

type Exclusion = { kind: 'erased'; erasureId: string } | { kind: 'outside' } | { kind: 'deleted' };
/** By record id. */
export type Exclusions = Map<string, Exclusion>;

export async function screen(sync: ModelSync, rows: readonly Row[]): Promise<Exclusions> {
  const excluded: Exclusions = new Map();
  for (const row of rows) {
    const erasureId = sync.intake.erasureOf(row);
    if (erasureId) excluded.set(row.id, { kind: 'erased', erasureId });
  }
  const left = rows.filter(({ id }) => !excluded.has(id));
  const inside = sync.intake.policy.filter && left.length > 0 ? await findInside(sync, left) : undefined;
  for (const { id, data } of inside ? left : [])
    if (!inside?.has(id))
      excluded.set(id, { kind: sync.source.model.isTombstone?.(data) ? 'deleted' : 'outside' });
  return excluded;
}

/** Undefined for a model that is about no employee. */
async function findInside(
  { attempt, intake, key, unified }: ModelSync,
  rows: Row[],
): Promise<Set<string> | undefined> {
  const { db, projection } = attempt;
  const employees = modelOfList(unified, EMPLOYEES) ?? '';
  if (key.model === employees) {
    const missing = modelsBeforeFilter(projection).find(
      (model) => !projection.models.some((state) => state.model === model && state.syncedAt !== null),
    );
    if (missing)
      throw new ProviderError({
        kind: 'unavailable',
        reason: `employee_filter needs ${missing}, which has not been loaded.`,
        action: `${RETRIES_BY_ITSELF} See what is wrong with ${missing}.`,
      });
    return intake.passingFilter(rows, storedMirror(db, key.integrationId), attempt.now());
  }
  const owner = intake.relations.owners[key.model];
  if (!owner || !modelsUnder(intake.relations, employees).includes(key.model)) return undefined;
  const ownerIds = (row: Row) => idsIn(row.data, owner.field);
  const owners = await readRecords(db, { ...key, model: owner.model }, [...new Set(rows.flatMap(ownerIds))]);
  const live = new Set(
    await findLiveIds(
      db,
      key,
      rows.map(({ id }) => id),
    ),
  );
  // What is stored of someone who has since been deleted stays in step.
  const isInside = (row: Row) =>
    ownerIds(row).some((id) => owners.get(id)?.deleted_at === null || (owners.has(id) && live.has(row.id)));
  return new Set(rows.filter(isInside).map(({ id }) => id));
}

/** Those who have left the scope wait for the deletion guard. Those who were erased on request go at once. */
export async function applyExclusions(sync: ModelSync, tx: Transaction, excluded: Exclusions): Promise<void> {
  if (excluded.size === 0) return;
  const { key, attempt, suppressions, intake } = sync;
  const idsOf = (kind: Exclusion['kind']) =>
    [...excluded].flatMap(([id, exclusion]) => (exclusion.kind === kind ? id : []));
  await stageLive(tx, key, idsOf('outside'), 'left_scope');
  await stageTombstones(
    tx,
    key,
    (await findLiveIds(tx, key, idsOf('deleted'))).map((id) => ({ id, text: null })),
  );
  const live = new Set(await findLiveIds(tx, key, idsOf('erased')));
  const isParent = intake.peopleList !== undefined || modelsUnder(intake.relations, key.model).length > 0;
  const erasing = { tx, vault: attempt.deps.vault, projection: attempt.projection, runId: attempt.run.id };
  for (const [id, exclusion] of excluded)
    if (
      suppressions &&
      exclusion.kind === 'erased' &&
      (live.has(id) || (isParent && !suppressions.erasureOfRecord(key.model, id)))
    )
      await eraseForGood(erasing, suppressions, exclusion.erasureId, new Map([[key.model, [id]]]));
}

/** What belongs to an employee who has just entered the scope was left out so far, so it is fetched again. */
export async function fetchOwnedAgain({ attempt, intake, key }: ModelSync, tx: Transaction): Promise<void> {
  if (!intake.policy.filter || intake.peopleList !== EMPLOYEES) return;
  const owned = modelsUnder(intake.relations, key.model);
  const stale = (await readModelStates(tx, attempt.integration)).filter(
    ({ model, syncedAt, listing, wanted }) =>
      owned.includes(model) && (listing !== null || (syncedAt !== null && wanted !== 'full')),
  );
  const run = stale.length > 0 ? await findOpenRun(tx, key.integrationId) : undefined;
  if (!run) return;
  await saveModelStates(
    tx,
    key.integrationId,
    stale.map((state) => ({ ...state, wanted: 'full', listing: null })),
  );
  await extendRun(
    tx,
    run,
    [],
    stale.map(({ model }) => model),
  );
}
