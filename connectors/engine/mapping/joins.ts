import type { Join, View } from '../unified.js';
import { valuesAt } from '../../../core/changes/field-paths.js';
import { keyText } from '../../../core/changes/keys.js';
import type { JsonObject } from '../../../core/json.js';
import { storableText } from '../../../core/storable-text.js';
import type { JoinedRecord, MirrorReader } from '../../../core/projection/mirror.js';

/** Longer text is no id, and would not fit an index. */
const LONGEST_ID = 512;

export function idsIn(data: JsonObject | undefined, field: string): string[] {
  // Most references are one plain number, or missing.
  const direct = data?.[field];
  if (direct === null) return [];
  if (Number.isSafeInteger(direct)) return [keyText(direct)];
  const ids = new Set<string>();
  for (const value of valuesAt(data ?? null, field))
    for (const id of (Array.isArray(value) ? value : [value]).map(keyText))
      if (id !== '' && id.length <= LONGEST_ID) ids.add(storableText(id));
  return [...ids];
}

export type Row = Record<string, unknown>;

export interface Reference {
  model: string;
  id: string;
}

/** Follows the joins of views through one integration's mirror. */
export class Joins {
  /** What a row refers to, at any depth, that the mirror has never had. */
  readonly unknown = new Map<unknown, Reference[]>();

  /** `mustExist` tells a reference from a join that often finds nothing, such as to a job's optional form. */
  constructor(
    private readonly mirror: MirrorReader,
    private readonly mustExist: (view: View, join: Join) => boolean = () => false,
  ) {}

  /** The view's row of each record that fits its schema, by id. It takes a few queries a join, not a record. */
  async rowsOf(view: View, records: readonly JoinedRecord[]): Promise<Map<string, Row>> {
    const rows = new Map<string, Row>();
    const parents: [JoinedRecord, Row][] = [];
    for (const record of records) {
      const row = view.schema.safeParse(record.data).data as Row | undefined;
      if (!row) continue;
      rows.set(record.id, row);
      parents.push([record, row]);
    }
    if (rows.size > 0)
      for (const [name, join] of Object.entries(view.joins)) await this.fill(view, name, join, parents);
    return rows;
  }

  private async fill(view: View, name: string, join: Join, parents: [JoinedRecord, Row][]): Promise<void> {
    const { kind, view: joined } = join;
    const { children, idsByParent } = await this.childrenOf(
      join,
      parents.map(([record]) => record),
    );
    const rows = await this.rowsOf(
      joined,
      children.filter(({ deleted_at }) => deleted_at === null),
    );
    const everything = kind === 'all' ? [...rows.values()] : undefined;
    const isChecked = (kind === 'one' || kind === 'each') && this.mustExist(view, join);
    const stored = new Set(isChecked ? children.map(({ id }) => id) : []);

    for (const [index, [, row]] of parents.entries()) {
      const found: Row[] = [];
      for (const id of idsByParent[index] ?? []) {
        const child = rows.get(id);
        if (child) found.push(child);
        const unknown =
          isChecked && !stored.has(id) ? [{ model: joined.model, id }] : this.unknown.get(child);
        if (unknown) this.unknown.set(row, [...(this.unknown.get(row) ?? []), ...unknown]);
        if (child && kind === 'one') break;
      }
      row[name] = everything ?? (kind === 'one' ? (found[0] ?? null) : found);
    }
  }

  private async childrenOf(
    { kind, field, view: { model } }: Join,
    parents: readonly JoinedRecord[],
  ): Promise<{ children: JoinedRecord[]; idsByParent: string[][] }> {
    if (kind === 'all') return { children: await this.mirror.readAll(model), idsByParent: [] };
    if (kind !== 'many') {
      const idsByParent = parents.map(({ data }) => idsIn(data, field));
      return { children: await this.mirror.read(model, idsByParent.flat()), idsByParent };
    }
    const byParent = new Map(parents.map(({ id }) => [id, [] as string[]]));
    const ids = await this.mirror.findReferrers(model, field, [...byParent.keys()]);
    const children = await this.mirror.read(model, ids);
    for (const { id, data } of children)
      for (const parentId of idsIn(data, field)) byParent.get(parentId)?.push(id);
    return { children, idsByParent: parents.map(({ id }) => byParent.get(id) ?? []) };
  }
}

export function mirrorInMemory(records: ReadonlyMap<string, readonly JoinedRecord[]>): MirrorReader {
  const where = (model: string, test: (record: JoinedRecord) => boolean) =>
    records.get(model)?.filter(test) ?? [];
  return {
    readAll: (model) => Promise.resolve(where(model, ({ deleted_at }) => deleted_at === null)),
    read(model, ids) {
      const wanted = new Set(ids);
      return Promise.resolve(where(model, ({ id }) => wanted.has(id)));
    },
    findReferrers(model, field, ids) {
      const wanted = new Set(ids);
      const referrers = where(model, ({ data }) => idsIn(data, field).some((held) => wanted.has(held)));
      return Promise.resolve(referrers.map(({ id }) => id));
    },
  };
}
