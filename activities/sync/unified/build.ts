/** Building a list's records only reads, so that the next ones can be built while the last are saved. */
import { unifiedIds, unifiedListOf, type Mapping, type Unified } from '../../../connectors/engine/unified.js';
import { aboutIntegration } from '../../../core/events.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { insertOr, type Transaction } from '../../../store/database.js';
import { appendChanges } from '../../../store/events/changes.js';
import { reviewLinks } from '../../../store/jobs/job-links.js';
import { encodeJson } from '../../../store/storable.js';
import { insertUnified, readMapped, saveUnified, type UnifiedRecord } from '../../../store/sync/unified.js';
import { unifiedDifferences } from './changes.js';
import { Joins, storedMirror, type JoinedRecord, type MirrorReader } from './joins.js';

export const RECORDS_PER_BUILD = 500;
const WARNINGS_PER_TOPIC = 3;

/** An integration's records, and how its provider maps them. */
export interface Mirror {
  integration: Integration;
  unified: Unified | undefined;
  /** Whether the lists that are made of this model's records wait for their first build. */
  isBuiltLater?(model: string): boolean;
  /** Set during a sync. Rebuilding for a new mapping, or for an erasure, is no change. */
  log?: {
    runId: string;
    /** Whether changes to the list that is made of this model's records are reported. */
    reports(model: string): boolean;
  };
}

type List = [name: string, mapping: Mapping];

export interface Built {
  list: List;
  records: UnifiedRecord[];
  /** The unified ids of the records that do not belong in the list. */
  leftOut: string[];
  /** The provider's ids of those that do not fit the mapping. */
  unfit: string[];
  warnings: string[];
}

/** Builds and saves a list's records from those of its own model with these ids. */
export async function rebuild(
  tx: Transaction,
  mirror: Mirror,
  list: List,
  ids: string[],
  stored = storedMirror(tx, mirror.integration),
): Promise<Built> {
  const built = await build(stored, mirror, list, await stored.read(list[1].view.model, ids));
  await saveBuilt(tx, mirror, built);
  return built;
}

export async function build(
  stored: MirrorReader,
  { integration }: Mirror,
  list: List,
  sources: readonly JoinedRecord[],
): Promise<Built> {
  const [name, mapping] = list;
  const idOf = unifiedIds(integration.id);
  const rows = await new Joins(stored).rowsOf(mapping.view, sources);
  const records: UnifiedRecord[] = [];
  const [leftOut, unfit]: [string[], string[]] = [[], []];
  const byTopic = new Map<string, string[]>();
  const warn = (warning: string, topic: string) =>
    void byTopic.set(topic, [...(byTopic.get(topic) ?? []), warning].slice(0, WARNINGS_PER_TOPIC));
  for (const { id: remoteId, deleted_at: deletedAt } of sources) {
    const id = idOf(name, remoteId);
    const row = rows.get(remoteId);
    const fields = tryMapping(mapping, row, idOf, { id: remoteId, warn });
    if (row && mapping.leavesOut?.(row)) leftOut.push(id);
    else if (fields)
      records.push({ id, json: encodeJson(Object.assign({}, fields, { id })).storable, deletedAt });
    else unfit.push(remoteId);
  }
  const warnings = [
    ...unfit.map((id) => `${id} is mirrored, but does not fit the mapping to ${name}.`),
    ...[...byTopic.values()].flat(),
  ].map((warning) => `${mapping.view.model}: ${warning}`);
  return { list, records, leftOut, unfit, warnings };
}

/** One odd record must not stop the mirror. */
function tryMapping(mapping: Mapping, ...[row, ...rest]: Parameters<Mapping['map']>): object | undefined {
  try {
    return row ? mapping.map(row, ...rest) : undefined;
  } catch {
    return undefined;
  }
}

/** `isLikelyNew` is for a list's first build, which reports no changes. */
export async function saveBuilt(
  tx: Transaction,
  mirror: Mirror,
  built: Built,
  { isLikelyNew = false } = {},
): Promise<void> {
  const { integration, unified } = mirror;
  const list = unifiedListOf(unified, integration.id, built.list[0]);
  const records = [...built.records];
  if (built.leftOut.length > 0)
    for (const { id, data, deleted_at } of (await readMapped(tx, list, built.leftOut)).values())
      records.push({
        id,
        json: encodeJson(data).storable,
        deletedAt: deleted_at ?? new Date().toISOString(),
      });
  if (records.length === 0) return;

  const save = () => saveAndReport(tx, mirror, built.list, records);
  const saved = await (isLikelyNew ? insertOr(tx, () => insertUnified(tx, list, records), save) : save());
  if (list.model === 'ats_jobs' && saved.length > 0) await reviewLinks(tx, integration, list, saved);
}

/** Returns the ids of the records that are new or differ. */
async function saveAndReport(
  tx: Transaction,
  { integration, unified, log }: Mirror,
  [name, mapping]: List,
  records: UnifiedRecord[],
): Promise<string[]> {
  const list = unifiedListOf(unified, integration.id, name);
  const ids = records.map(({ id }) => id);
  const previous = log?.reports(mapping.view.model) && (await readMapped(tx, list, ids));
  const saved = await saveUnified(tx, list, records, { withData: Boolean(previous) });
  if (log && previous) {
    const differences = unifiedDifferences(name, previous, saved, integration.config);
    const about = { ...aboutIntegration(integration), runId: log.runId, model: name };
    await appendChanges(tx, about, differences, new Set(differences), 'unified');
  }
  return saved.map(({ id }) => id);
}
