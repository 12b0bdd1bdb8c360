import type { Join, View } from '../../../connectors/engine/unified.js';
import { valuesAt } from '../../../core/changes/field-paths.js';
import { keyText } from '../../../core/changes/keys.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { stringifyJson, type JsonObject } from '../../../core/json.js';
import type { Queryable } from '../../../store/database.js';
import { readModel, readRecords, type StoredRecord } from '../../../store/sync/records.js';
import { findReferrers } from '../../../store/sync/references.js';
import { storableText } from '../../../store/storable.js';

const MOST_DEFINITIONS = 10_000;
const MOST_REMEMBERED = 5000;
/** Longer text is no id, and would not fit an index. */
const LONGEST_ID = 512;

export interface Edit {
  id: string;
  before?: { data: JsonObject; deleted: boolean };
  after: { data: JsonObject; deleted: boolean };
}

export function idsIn(data: JsonObject | undefined, field: string): string[] {
  const ids = new Set<string>();
  for (const value of valuesAt(data ?? null, field))
    for (const id of (Array.isArray(value) ? value : [value]).map(keyText))
      if (id !== '' && id.length <= LONGEST_ID) ids.add(storableText(id));
  return [...ids];
}

export type JoinedRecord = Pick<StoredRecord, 'id' | 'data' | 'deleted_at'>;

/** What joins need of an integration's records. */
export interface MirrorReader {
  read(model: string, ids: string[]): Promise<JoinedRecord[]>;
  readAll(model: string): Promise<JoinedRecord[]>;
  /** The ids of the model's records that hold one of these ids in the field. */
  findReferrers(model: string, field: string, ids: string[]): Promise<string[]>;
}

/** A model that is no longer synced may have left records behind, which are stale, and are not read. */
export function storedMirror(db: Queryable, { id: integrationId, config }: Integration): MirrorReader {
  const isSynced = (model: string) => config.models.includes(model);
  return {
    read: async (model, ids) =>
      isSynced(model)
        ? [...(await readRecords(db, { integrationId, model }, [...new Set(ids)].sort())).values()]
        : [],
    readAll: async (model) =>
      isSynced(model) ? readModel(db, { integrationId, model }, MOST_DEFINITIONS) : [],
    findReferrers: async (model, field, ids) =>
      isSynced(model) ? findReferrers(db, { integrationId, model }, field, ids) : [],
  };
}

/** Several lists are built from the same records, so within one update each is read once. */
export function remembering(mirror: MirrorReader): MirrorReader {
  const records = new Map<string, JoinedRecord | null>();
  const wholeModels = new Map<string, JoinedRecord[]>();
  return {
    ...mirror,
    async read(model, ids) {
      if (records.size > MOST_REMEMBERED) records.clear();
      const wanted = [...new Set(ids)].sort();
      const unread = wanted.filter((id) => !records.has(`${model} ${id}`));
      for (const id of unread) records.set(`${model} ${id}`, null);
      for (const record of await mirror.read(model, unread)) records.set(`${model} ${record.id}`, record);
      return wanted.flatMap((id) => records.get(`${model} ${id}`) ?? []);
    },
    async readAll(model) {
      const all = wholeModels.get(model) ?? (await mirror.readAll(model));
      wholeModels.set(model, all);
      return all;
    },
  };
}

/** Follows the joins of views through one integration's mirror, in both directions. */
export class Joins {
  constructor(private readonly mirror: MirrorReader) {}

  /** The view's row of each record that fits its schema, by id. It takes a few queries a join, not a record. */
  async rowsOf(view: View, records: readonly JoinedRecord[]): Promise<Map<string, Record<string, unknown>>> {
    const rows = new Map<string, Record<string, unknown>>();
    for (const { id, data } of records) {
      const fields = view.schema.safeParse(data).data;
      if (fields) rows.set(id, fields as Record<string, unknown>);
    }
    if (rows.size === 0) return rows;
    for (const [name, join] of Object.entries(view.joins)) {
      const valueFor = await this.follow(join, records);
      for (const record of records) {
        const row = rows.get(record.id);
        if (row) row[name] = valueFor(record);
      }
    }
    return rows;
  }

  /** The ids of the view's records whose rows the edits to a model may have changed. */
  async affected(
    view: View,
    model: string,
    edits: readonly Edit[],
    reachedBy: string[] = [],
  ): Promise<string[]> {
    const own = view.model === model ? edits.filter((edit) => showsIn(view, reachedBy, edit)) : [];
    let ids = own.map(({ id }) => id);
    for (const { kind, field, view: joined } of Object.values(view.joins)) {
      if (kind === 'all') continue;
      const below = await this.affected(joined, model, edits, kind === 'many' ? [field] : []);
      if (kind !== 'many') {
        ids = ids.concat(await this.mirror.findReferrers(view.model, field, below));
        continue;
      }
      // A child that has moved changes its old parent too.
      const moved = new Set(joined.model === model ? below : []);
      const versions = [
        ...(await this.mirror.read(joined.model, below)),
        ...edits.filter(({ id }) => moved.has(id)).map(({ before }) => before),
      ];
      ids = ids.concat(versions.flatMap((version) => idsIn(version?.data, field)));
    }
    return [...new Set(ids)];
  }

  private async follow(
    join: Join,
    parents: readonly JoinedRecord[],
  ): Promise<(parent: JoinedRecord) => unknown> {
    const { kind, field, view } = join;
    const children = (await this.childrenOf(join, parents)).filter(({ deleted_at }) => deleted_at === null);
    const rows = await this.rowsOf(view, children);
    const rowsWith = (ids: string[]) => ids.flatMap((id) => rows.get(id) ?? []);
    if (kind === 'one') return ({ data }) => rowsWith(idsIn(data, field))[0] ?? null;
    if (kind === 'each') return ({ data }) => rowsWith(idsIn(data, field));
    if (kind === 'all') {
      const everything = [...rows.values()];
      return () => everything;
    }
    const byParent = new Map(parents.map(({ id }) => [id, [] as string[]]));
    for (const { id, data } of children)
      for (const parentId of idsIn(data, field)) byParent.get(parentId)?.push(id);
    return ({ id }) => rowsWith(byParent.get(id) ?? []);
  }

  private async childrenOf(
    { kind, field, view }: Join,
    parents: readonly JoinedRecord[],
  ): Promise<JoinedRecord[]> {
    if (kind === 'all') return this.mirror.readAll(view.model);
    const ids =
      kind === 'many'
        ? await this.mirror.findReferrers(
            view.model,
            field,
            parents.map(({ id }) => id),
          )
        : parents.flatMap(({ data }) => idsIn(data, field));
    return this.mirror.read(view.model, ids);
  }
}

/** Spares a job's thousands of applications a rebuild when the edit is to a field that they do not show. */
function showsIn(view: View, reachedBy: readonly string[], { before, after }: Edit): boolean {
  if (before?.deleted !== after.deleted) return true;
  const fields = [...reachedBy, ...Object.values(view.joins).map(({ field }) => field)];
  const seen = (data: JsonObject) =>
    stringifyJson([view.schema.safeParse(data).data, fields.map((field) => idsIn(data, field))]);
  return seen(before.data) !== seen(after.data);
}
