import type { Model } from '../../connectors/engine/provider.js';
import { mappingsOf, unifiedIds, viewsIn, type Mapping } from '../../connectors/engine/unified.js';
import { areIdentical } from '../../core/changes/equality.js';
import { FieldPaths, headOf, withoutPaths } from '../../core/changes/field-paths.js';
import { eraseFromDifference, omitFromDifference, withoutWhatMayBeOmitted } from '../../core/changes/omit.js';
import { erasureOwed, type Erasure } from '../../core/integrations/integration.js';
import type { JsonObject } from '../../core/json.js';
import type { Transaction } from '../../store/database.js';
import { readDifferencesOf, reduceToIds, replaceDifferences } from '../../store/events/changes.js';
import { deleteFiles } from '../../store/sync/files.js';
import { listStoredModels } from '../../store/sync/model-states.js';
import { forgetProjectionState } from '../../store/sync/projections.js';
import { EncodedRecord, listRecords, replaceRecords } from '../../store/sync/records.js';
import { forgetTombstoneData } from '../../store/sync/removals.js';
import { storedMirror } from '../../store/sync/stored-mirror.js';
import { eraseFromUpload } from '../../store/sync/uploads.js';
import { deleteUnified, listStoredLists, readMapped } from '../../store/sync/unified.js';
import { eraseFromResults } from '../../store/writes/writes.js';
import type { Dependencies } from '../dependencies.js';
import { build } from '../projection/build.js';
import { indexReferences } from '../projection/project-edits.js';
import type { Projection } from '../projection/projection.js';
import { saveBuilt } from '../projection/save.js';

const RECORDS_PER_BATCH = 250;

/**
 * The steps, in order: an uploaded file, and every model's records with their history and files, then the unified lists, which are
 * rebuilt from those, then the results of writes. Returns where to go on, or null once all is erased.
 */
export async function eraseNextBatch(
  { vault }: Dependencies,
  tx: Transaction,
  projection: Projection,
): Promise<Erasure | null> {
  const { integration, provider } = projection;
  const { id, config, progress } = integration;
  const erasure = progress.erasure ?? { fields: config.omit_fields, step: 'records', at: '', after: '' };
  const { step, at, after } = erasure;

  if (step === 'records' && at === '') await eraseFromUpload(tx, id, config);
  if (step === 'writes') {
    const last = await eraseFromResults(tx, vault, integration, after || '0');
    return last === undefined ? null : { ...erasure, after: last };
  }
  const erase = () =>
    step === 'records'
      ? eraseFromRecords(tx, projection, at, provider?.models[at], after)
      : eraseFromList(tx, projection, at, after);
  const last = at ? await erase() : undefined;
  if (last !== undefined) return { ...erasure, after: last };

  const names = await (step === 'records' ? listStoredModels : listStoredLists)(tx, id);
  const next = names.find((name) => name > at);
  if (next) return { ...erasure, at: next, after: '' };
  return { ...erasure, step: step === 'records' ? 'unified records' : 'writes', at: '', after: '' };
}

/** Returns the last id that it has done, or undefined at the model's end. */
async function eraseFromRecords(
  tx: Transaction,
  projection: Projection,
  model: string,
  definition: Model | undefined,
  after: string,
): Promise<string | undefined> {
  const { id: integrationId, config } = projection.integration;
  const key = { integrationId, model };
  const omitted = new FieldPaths(config.omit_fields);
  if (after === '') await forgetTombstoneData(tx, key);
  const records = await listRecords(tx, key, { after, limit: RECORDS_PER_BATCH, includeDeleted: true });

  const erased: EncodedRecord[] = [];
  const unlinked: string[] = [];
  for (const { id, data, deleted_at: deletedAt } of records) {
    const kept = withoutPaths(data, omitted);
    if (areIdentical(data, kept)) continue;
    erased.push(new EncodedRecord(id, kept, deletedAt !== null));
    if (definition?.file?.of(data) && !definition.file.of(kept)) unlinked.push(id);
  }
  await replaceRecords(tx, key, erased);
  await indexReferences(tx, projection, model, erased);
  await deleteFiles(tx, key, unlinked);

  const history = await readDifferencesOf(
    tx,
    key,
    records.map(({ id }) => id),
  );
  await replaceDifferences(
    tx,
    history.map((row) => ({ ...row, difference: omitFromDifference(row.difference, omitted) })),
  );
  return records.at(-1)?.id;
}

/** A unified record that cannot be rebuilt is deleted, since nothing says which of its values came from where. */
async function eraseFromList(
  tx: Transaction,
  projection: Projection,
  name: string,
  after: string,
): Promise<string | undefined> {
  const { integration } = projection;
  const list = { integrationId: integration.id, model: name };
  const [, mapping] = mappingsOf(projection.unified).find(([other]) => other === name) ?? [];
  if (mapping && !readsAny(mapping, erasureOwed(integration))) return undefined;
  async function remove(ids?: string[]): Promise<boolean> {
    const deleted = await deleteUnified(tx, list, ids);
    await reduceToIds(tx, list, deleted);
    return deleted.length > 0;
  }
  // On a worker that lacks the provider's definition: the next sync on one that has it builds the lists again.
  if (!projection.provider) await forgetProjectionState(tx, integration.id);
  if (!mapping || !projection.state.models[mapping.view.model]?.basis)
    return (await remove()) ? after : undefined;

  const query = { after, limit: RECORDS_PER_BATCH, includeDeleted: true };
  const sources = await listRecords(tx, { ...list, model: mapping.view.model }, query);
  const ids = sources.map(({ id }) => unifiedIds(integration.id)(name, id));
  const previous = await readMapped(tx, list, ids);
  const mirror = storedMirror(tx, integration.id);
  const built = await build(tx, mirror, projection, { list: [name, mapping], cause: 'erasure', sources });
  await remove([...built.unfit, ...built.gone]);
  await saveBuilt(tx, projection, built);

  const rebuilt = await readMapped(tx, list, ids);
  const history = await readDifferencesOf(tx, list, [...rebuilt.keys()]);
  await replaceDifferences(
    tx,
    history.map(({ difference, ...row }) => {
      const [before, now] = [previous, rebuilt].map((records) => records.get(difference.recordId)?.data);
      const erase = (older: JsonObject) => ({
        ...(withoutWhatMayBeOmitted(older, before, now) as JsonObject),
        ...(older.changed_at && { changed_at: older.changed_at }),
      });
      return { ...row, difference: eraseFromDifference(difference, erase) };
    }),
  );
  return sources.at(-1)?.id;
}

function readsAny({ view }: Mapping, paths: readonly string[]): boolean {
  if (view.readsAnyField) return true;
  const read = viewsIn(view).flatMap(({ fields, joins }) => [
    ...fields,
    ...Object.values(joins).map(({ field }) => field),
  ]);
  return paths.some((path) => read.some((field) => headOf(field) === headOf(path)));
}
