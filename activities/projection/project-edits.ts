import { idsIn } from '../../connectors/engine/mapping/joins.js';
import { withFieldMappings } from '../../connectors/engine/privacy/field-mappings.js';
import { mappingsOf, unifiedListOf } from '../../connectors/engine/unified.js';
import { batches } from '../../core/batches.js';
import type { Run } from '../../core/integrations/runs.js';
import { policyIn } from '../../core/privacy/adopt.js';
import type { RecordsTask, Task } from '../../core/projection/tasks.js';
import type { Transaction } from '../../store/database.js';
import { reviewLinks } from '../../store/jobs/job-links.js';
import { insertTasks } from '../../store/sync/projections.js';
import type { EncodedRecord, StoredRecord } from '../../store/sync/records.js';
import { deleteReferences, insertReferences } from '../../store/sync/references.js';
import { storedMirror } from '../../store/sync/stored-mirror.js';
import { build } from './build.js';
import { climb, placesOf, type Edit } from './fan-out.js';
import { fetchFirst, waitsFor } from './fetch-first.js';
import { RECORDS_PER_BATCH, referenceFieldsOf, type Projection } from './projection.js';
import { saveBuilt } from './save.js';

/** How many records that refer to a page's own are built with it. The rest are owed. */
const REFERRERS_PER_PAGE = 250;

type Written = Pick<EncodedRecord, 'id' | 'data' | 'deleted'>;

/**
 * Builds the unified records that show the written ones, in the same transaction: whoever hears of an ordinary edit
 * finds it in the unified API. `previous` has those that were stored before. Returns warnings.
 */
export async function projectEdits(
  tx: Transaction,
  { projection, run }: { projection: Projection; run: Run },
  model: string,
  written: readonly Written[],
  previous: ReadonlyMap<string, StoredRecord>,
): Promise<string[]> {
  const { integration, provider, unified, state } = projection;
  if (written.length === 0) return [];
  if (unified?.lists[model] === 'verbatim' && model === 'ats_jobs')
    await reviewLinks(
      tx,
      integration,
      unifiedListOf(unified, integration.id, model),
      written.map(({ id }) => id),
    );
  await indexReferences(tx, projection, model, written, (id) => previous.has(id));

  const lists = mappingsOf(unified).filter(([, { view }]) =>
    state.models[view.model]?.basis?.models.includes(model),
  );
  if (lists.length === 0) return [];
  const edits = written.map((after): Edit => {
    const before = previous.get(after.id);
    return {
      id: after.id,
      after,
      before: before && { data: before.data, deleted: before.deleted_at !== null },
    };
  });
  const mirror = storedMirror(tx, integration.id);
  const owed: Task[] = [];
  const warnings: string[] = [];
  let budget = REFERRERS_PER_PAGE;
  for (const list of lists) {
    const [name, mapping] = list;
    const { view } = withFieldMappings(provider, name, mapping, policyIn(integration).mapped);
    const common = { cause: 'provider', model: view.model } as const;
    const places = placesOf(view, model, edits);
    if (places === 'everywhere') {
      if (!owed.some((task) => task.kind === 'scan' && task.model === view.model))
        owed.push({ kind: 'scan', ...common, after: '' });
      continue;
    }

    const tasks = places.map((place): RecordsTask => ({ kind: 'records', list: name, ...common, ...place }));
    const own = new Set<string>();
    for (let task = tasks.pop(); task; task = tasks.pop()) {
      if (task.path.length === 0) for (const id of task.ids) own.add(id);
      else if (budget <= 0) owed.push(task);
      else {
        const { found, rest } = await climb(tx, integration.id, view, task, budget);
        budget -= found.ids.length;
        if (rest) owed.push(rest);
        if (found.ids.length > 0) tasks.push(found);
      }
    }
    for (const ids of batches(own, { count: RECORDS_PER_BATCH })) {
      const sources = await mirror.read(view.model, ids);
      const order = { list, sources, cause: common.cause, waitsFor: waitsFor(projection, run, common) };
      const built = await build(tx, mirror, projection, order);
      warnings.push(...(await saveBuilt(tx, projection, built, run.id)));
      await fetchFirst(tx, projection, built);
    }
  }
  await insertTasks(tx, integration.id, owed);
  return warnings;
}

export async function indexReferences(
  tx: Transaction,
  { integration, provider, unified }: Projection,
  model: string,
  records: readonly Omit<Written, 'deleted'>[],
  mayBeIndexed: (id: string) => boolean = () => true,
): Promise<void> {
  const fields = referenceFieldsOf(provider, unified, model);
  if (fields.length === 0) return;
  const key = { integrationId: integration.id, model };
  const references = records.flatMap(({ id, data }) =>
    fields.flatMap((field) => idsIn(data, field).map((targetId) => ({ recordId: id, field, targetId }))),
  );
  await deleteReferences(tx, key, records.map(({ id }) => id).filter(mayBeIndexed));
  await insertReferences(tx, key, references);
}
