import {
  mappingsOf,
  unifiedIds,
  unifiedListOf,
  viewsIn,
  type Mapping,
  type Unified,
} from '../../../connectors/engine/unified.js';
import { batches } from '../../../core/batches.js';
import { aboutIntegration } from '../../../core/events.js';
import type { Integration } from '../../../core/integrations/integration.js';
import type { Transaction } from '../../../store/database.js';
import { appendChanges } from '../../../store/events/changes.js';
import { reviewLinks } from '../../../store/jobs/job-links.js';
import type { EncodedRecord, StoredRecord } from '../../../store/sync/records.js';
import { replaceReferences } from '../../../store/sync/references.js';
import { readMapped, saveUnified, type UnifiedRecord } from '../../../store/sync/unified.js';
import { unifiedDifferences } from './changes.js';
import { idsIn, Joins, remembering, storedMirror, type Edit } from './joins.js';

const RECORDS_PER_BUILD = 500;
const WARNINGS_PER_TOPIC = 3;

type Written = Pick<EncodedRecord, 'id' | 'data' | 'deleted'>;

/** An integration's records, and how its provider maps them. */
export interface Mirror {
  integration: Integration;
  unified: Unified | undefined;
  /** Set during a sync. Rebuilding for a new mapping, or for an erasure, is no change. */
  log?: {
    runId: string;
    /** Whether changes to the list that is made of this model's records are reported. */
    reports(model: string): boolean;
  };
}

/**
 * Rebuilds the unified records that show the written ones, in the same transaction: whoever hears of a change
 * finds it in the unified API. Returns warnings.
 */
export async function updateUnified(
  tx: Transaction,
  mirror: Mirror,
  model: string,
  written: readonly Written[],
  previous: ReadonlyMap<string, StoredRecord>,
): Promise<string[]> {
  const { integration, unified } = mirror;
  if (written.length === 0) return [];
  if (unified?.lists[model] === 'verbatim' && model === 'ats_jobs')
    await reviewLinks(
      tx,
      integration,
      unifiedListOf(unified, integration.id, 'ats_jobs'),
      written.map(({ id }) => id),
    );
  const mappings = mappingsOf(unified);
  if (mappings.length === 0) return [];

  await indexReferences(tx, mirror, model, written);
  const stored = remembering(storedMirror(tx, integration));
  const joins = new Joins(stored);
  const edits = written.map((after): Edit => {
    const before = previous.get(after.id);
    return {
      id: after.id,
      after,
      before: before && { data: before.data, deleted: before.deleted_at !== null },
    };
  });
  const warnings: string[] = [];
  for (const [name, mapping] of mappings) {
    const affected = await joins.affected(mapping.view, model, edits);
    for (const ids of batches(affected, { count: RECORDS_PER_BUILD }))
      warnings.push(...(await rebuild(tx, mirror, [name, mapping], ids, stored)).warnings);
  }
  return warnings;
}

/** Builds a list's records from those of its own model with these ids. `unfit` has the ids of those that it cannot. */
export async function rebuild(
  tx: Transaction,
  { integration, unified, log }: Mirror,
  [name, mapping]: [list: string, mapping: Mapping],
  ids: string[],
  stored = storedMirror(tx, integration),
): Promise<{ unfit: string[]; warnings: string[] }> {
  const idOf = unifiedIds(integration.id);
  const sources = await stored.read(mapping.view.model, ids);
  const rows = await new Joins(stored).rowsOf(mapping.view, sources);
  const records: UnifiedRecord[] = [];
  const unfit: string[] = [];
  const byTopic = new Map<string, string[]>();
  const warn = (warning: string, topic: string) =>
    void byTopic.set(topic, [...(byTopic.get(topic) ?? []), warning].slice(0, WARNINGS_PER_TOPIC));
  const leftOut: string[] = [];
  for (const { id: remoteId, deleted_at: deletedAt } of sources) {
    const id = idOf(name, remoteId);
    const row = rows.get(remoteId);
    const fields = tryMapping(mapping, row, idOf, { id: remoteId, warn });
    if (row && mapping.leavesOut?.(row)) leftOut.push(id);
    else if (fields) records.push({ id, data: Object.assign({}, fields, { id }), deletedAt });
    else unfit.push(remoteId);
  }
  const list = unifiedListOf(unified, integration.id, name);
  if (leftOut.length > 0)
    for (const { id, data, deleted_at } of (await readMapped(tx, list, leftOut)).values())
      records.push({ id, data, deletedAt: deleted_at ?? new Date().toISOString() });
  const previous =
    log?.reports(mapping.view.model) &&
    (await readMapped(
      tx,
      list,
      records.map(({ id }) => id),
    ));
  const saved = await saveUnified(tx, list, records, { withData: Boolean(previous) });
  if (log && previous) {
    const differences = unifiedDifferences(name, previous, saved, integration.config);
    const about = { ...aboutIntegration(integration), runId: log.runId, model: name };
    await appendChanges(tx, about, differences, new Set(differences), 'unified');
  }
  if (name === 'ats_jobs' && saved.length > 0)
    await reviewLinks(
      tx,
      integration,
      list,
      saved.map(({ id }) => id),
    );
  const warnings = [
    ...unfit.map((id) => `${id} is mirrored, but does not fit the mapping to ${name}.`),
    ...[...byTopic.values()].flat(),
  ];
  return { unfit, warnings: warnings.map((warning) => `${mapping.view.model}: ${warning}`) };
}

/** One odd record must not stop the mirror. */
function tryMapping(mapping: Mapping, ...[row, ...rest]: Parameters<Mapping['map']>): object | undefined {
  try {
    return row ? mapping.map(row, ...rest) : undefined;
  } catch {
    return undefined;
  }
}

export async function indexReferences(
  tx: Transaction,
  { integration, unified }: Mirror,
  model: string,
  written: readonly Omit<Written, 'deleted'>[],
): Promise<void> {
  const key = { integrationId: integration.id, model };
  const views = mappingsOf(unified).flatMap(([, { view }]) => viewsIn(view));
  const fields = new Set<string>();
  for (const view of views)
    for (const { kind, field, view: joined } of Object.values(view.joins))
      if (kind !== 'all' && (kind === 'many' ? joined : view).model === key.model) fields.add(field);
  if (fields.size === 0) return;
  const references = written.flatMap(({ id, data }) =>
    [...fields].flatMap((field) => idsIn(data, field).map((targetId) => ({ recordId: id, field, targetId }))),
  );
  await replaceReferences(
    tx,
    key,
    written.map(({ id }) => id),
    references,
  );
}
