import { isDeepStrictEqual } from 'node:util';
import { DAY_MS, type Clock, type Random } from '../kit/index.js';
import { generateFrom } from './generate.js';
import { canonical } from './models/index.js';
import type { Fields, KomboRecord, Model, SeedContext } from './models/model.js';
import { render } from './render.js';
import { isManyLink, Table, type Row } from './table.js';

/** One customer's data. It is stored normalized, so an edit shows at once in every embedded copy. */
export class Dataset {
  /** The names for the next `data-changed` webhook. */
  readonly pendingChanges = new Set<string>();
  private readonly tables = new Map<string, Table>();

  constructor(
    models: Record<string, Model>,
    private readonly clock: Clock,
    private readonly random: Random,
    empty: boolean,
  ) {
    for (const [name, model] of Object.entries(models)) {
      const table = new Table(name, model);
      this.tables.set(name, table);
      while (!empty && table.nextPosition < model.count) {
        table.put(
          this.newRow(table, {}, new Date(clock.now() - random.int(DAY_MS, 30 * DAY_MS)).toISOString()),
        );
      }
    }
  }

  readonly table = (model: string): Table => {
    const table = this.tables.get(canonical(model));
    if (table) return table;
    throw new Error(`This customer has no model ${model}. It has ${[...this.tables.keys()].join(', ')}.`);
  };

  /** The list's current truth, in the order it is served. */
  list(model: string, { includeDeleted = false } = {}): KomboRecord[] {
    const rows = [...this.table(model).scan()].filter((row) => includeDeleted || !row.deletedAt);
    return rows.map((row) => this.snapshot(model, row));
  }

  get(model: string, id: string): KomboRecord {
    return this.snapshot(model, this.row(model, id));
  }

  /** The id at a place in the list, without building a long list to find it. */
  idAt(model: string, position: number): string {
    const row = this.table(model).at(position);
    if (!row) throw new Error(`${model} has no record at position ${position}.`);
    return row.id;
  }

  /** Fields that are left out get seeded values. */
  add(model: string, fields: Fields = {}): KomboRecord {
    const table = this.table(model);
    const row = this.newRow(table, storable(table, fields), this.clock.iso());
    if (table.get(row.id)) throw new Error(`${model} already has ${row.id}. To repeat an id, use replace().`);
    table.put(row);
    this.changed(table, [row], 'membership');
    return this.get(model, row.id);
  }

  /** Sets top-level fields. Arrays of other records are set by their ids, as in `{ tag_ids: [...] }`. */
  update(model: string, id: string, patch: Fields): KomboRecord {
    const table = this.table(model);
    const before = this.row(model, id);
    const edited = Object.keys(patch).filter((key) => !isDeepStrictEqual(patch[key], before.fields[key]));
    const after = { ...before, fields: { ...before.fields, ...storable(table, patch) } };
    table.put(after);

    for (const { via, join, tracks } of Object.values(table.model.embeds ?? {})) {
      if (!via || !isManyLink(via) || !edited.includes(via)) continue;
      if (join) this.pendingChanges.add(join);
      if (tracks) after.touchedAt = this.clock.iso();
    }
    if (!edited.every(isManyLink)) {
      after.changedAt = after.touchedAt = this.clock.iso();
      this.changed(table, [before, after], 'edits');
    }
    return this.get(model, id);
  }

  /** Leaves a tombstone. */
  remove(model: string, id: string): void {
    this.setDeletedAt(model, id, this.clock.iso());
  }

  restore(model: string, id: string): void {
    this.setDeletedAt(model, id, null);
  }

  /** The record vanishes with no tombstone. */
  purge(model: string, id: string): void {
    const row = this.row(model, id);
    this.table(model).purge(row);
    this.changed(this.table(model), [row], 'membership');
  }

  /** Swaps the list for `count` records that are made as pages ask for them. They can be edited like any other. */
  generate(model: string, count: number, { changedAt = new Date(this.clock.now() - DAY_MS) } = {}): void {
    const old = this.table(model);
    const template = { ...this.newRow(old, {}, changedAt.toISOString()), position: -1 };
    const bytes = JSON.stringify(this.snapshot(model, template)).length;
    this.tables.set(
      old.name,
      new Table(old.name, old.model, generateFrom(template, bytes, count, this.random)),
    );
    this.announce(old);
  }

  protected announce({ name, model: { announcedAs = name } }: Table): void {
    if (announcedAs) this.pendingChanges.add(announcedAs);
  }

  private snapshot(model: string, row: Row): KomboRecord {
    // Through JSON, so that it equals what a client reads and shares nothing with the store.
    return JSON.parse(JSON.stringify(render(this.table, this.table(model), row))) as KomboRecord;
  }

  private row(model: string, id: string): Row {
    const row = this.table(model).get(id);
    if (!row) throw new Error(`${model} has no record ${id}.`);
    return row;
  }

  private setDeletedAt(model: string, id: string, deletedAt: string | null): void {
    const now = this.clock.iso();
    const row = { ...this.row(model, id), deletedAt, changedAt: now, touchedAt: now };
    this.table(model).put(row);
    this.changed(this.table(model), [row], 'membership');
  }

  /** Announces a change, and shows `updated_after` the parents that track its kind. */
  private changed(table: Table, versions: Row[], kind: 'edits' | 'membership'): void {
    this.announce(table);
    for (const parents of this.tables.values()) {
      for (const { model, via = '', back, tracks } of Object.values(parents.model.embeds ?? {})) {
        if (model !== table.name || (tracks !== 'edits' && tracks !== kind)) continue;
        const touched = versions.flatMap((row) =>
          back ? (parents.get(row.fields[back]) ?? []) : parents.pointingAt(via, row.id),
        );
        for (const parent of touched) {
          parent.touchedAt = this.clock.iso();
          // A generated parent must be stored to keep its new time.
          if (back) parents.put(parent);
        }
      }
    }
  }

  private newRow(table: Table, { id, ...given }: Fields, at: string): Row {
    const position = table.nextPosition;
    const seeded = table.model.seed(this.seedContext(position));
    return {
      id: typeof id === 'string' ? id : this.random.id(),
      position,
      fields: { remote_id: String(1_000_000 + position), ...seeded, ...given },
      changedAt: at,
      touchedAt: at,
      deletedAt: null,
    };
  }

  private seedContext(index: number): SeedContext {
    const ids = (model: string) => {
      const found: string[] = [];
      for (const row of this.table(model).scan()) {
        // The cap keeps an add cheap beside a huge list.
        if (!row.deletedAt && found.push(row.id) === 50) break;
      }
      return found;
    };
    const nth = <T>(items: readonly T[]) => items[index % items.length] as T;
    return {
      random: this.random,
      index,
      nth,
      ids,
      any: (model) => this.random.sample(ids(model), 1)[0] ?? null,
      each: (model) => nth(ids(model)) ?? null,
      field: (model, id, name) => this.table(model).get(id)?.fields[name] ?? null,
    };
  }
}

function storable({ name, model }: Table, fields: Fields): Fields {
  for (const [key, embed] of Object.entries(model.embeds ?? {})) {
    if (!(key in fields)) continue;
    const link = embed.via ?? `their ${embed.back}`;
    throw new Error(`${name}.${key} is a copy of ${embed.model}. Edit those records, or set ${link}.`);
  }
  return structuredClone(fields);
}
