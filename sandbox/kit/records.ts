import { createClock, DAY_MS, type Clock, type TimeSource } from './clock.js';
import { createRandom, type Random } from './random.js';

export type Fields = Record<string, unknown>;
export type Id = string | number;
export type Row = Fields & { id: Id };

export interface Seed {
  random: Random;
  /** Counts the model's records from 0. */
  index: number;
  /** The record's creation time, in ISO 8601. */
  at: string;
  /** The item for this record; starts over when the list runs out. */
  nth: <T>(items: readonly T[]) => T;
  /** The record that the caller named in the field `key`, else each of `model` in turn. Empty if it has none. */
  link: (model: string, key?: string) => Fields;
}

export interface Model {
  /** How many records a new stand-in has. */
  count: number;
  seed: (seed: Seed) => Fields;
  /** Field to the model that it points at. Removing that record removes this one. */
  owners?: Record<string, string>;
  /** Adds the records that come with a new one. */
  added?: (row: Row, records: Records, at: number) => void;
  /** The stored record as it is served. */
  view?: (row: Row, records: Records) => Row;
}

/** How a provider writes ids and times. */
export interface Conventions {
  /** `serial` rises with every record of any model. */
  id: (serial: number, random: Random) => Id;
  created: (ms: number, model: string) => Fields;
  updated: (ms: number, model: string) => Fields;
}

export interface RecordsOptions {
  now?: TimeSource;
  seed?: number | string;
  /** Start with no records. */
  empty?: boolean;
}

/** The test controls that every stand-in with records has. */
export interface Controls {
  /** The truth: every live record as it is served, oldest first, including those that a plain request hides. */
  list: (model: string) => Row[];
  get: (model: string, id: Id) => Row;
  /** Fields that are left out get seeded values, which point at existing records. */
  add: (model: string, fields?: Fields) => Row;
  /** Appends `count` records without rendering them. `fields` go on each, and may backdate it. */
  addMany: (model: string, count: number, fields?: Fields) => void;
  /** Sets top-level fields. Also moves the update time, unless the patch sets it. */
  update: (model: string, id: Id, patch: Fields) => Row;
  /** Deletes the record, and those that it owns. */
  remove: (model: string, id: Id) => void;
}

export interface Paging {
  /** A position from an earlier page's `next`. */
  from?: number;
  size: number;
  newestFirst?: boolean;
  where?: (row: Row) => boolean;
}

interface Table {
  model: Model;
  /** A removed row leaves a hole, so that a position stays a valid cursor. */
  rows: (Row | undefined)[];
  positions: Map<string, number>;
}

/** A stand-in's data. */
export class Records {
  readonly clock: Clock;
  readonly removed: { model: string; row: Row; at: number }[] = [];
  private readonly random: Random;
  private readonly tables = new Map<string, Table>();
  private serial = 0;

  constructor(
    models: Record<string, Model>,
    private readonly conventions: Conventions,
    { now, seed = 1, empty = false }: RecordsOptions,
  ) {
    this.clock = createClock(now);
    this.random = createRandom(seed);
    for (const [name, model] of Object.entries(models))
      this.tables.set(name, { model, rows: [], positions: new Map() });
    if (empty) return;
    const start = this.clock.now() - 20 * DAY_MS;
    for (const [name, { count }] of Object.entries(models)) {
      for (let made = 0; made < count; made++) this.insert(name, {}, start + this.serial * 1_800_000);
    }
  }

  readonly controls: Controls = {
    list: (model) => this.where(model).map((row) => this.view(model, row)),
    get: (model, id) => this.view(model, this.row(model, id)),
    add: (model, fields) => this.view(model, this.insert(model, fields)),
    addMany: (model, count, fields) => {
      for (let made = 0; made < count; made++) this.insert(model, fields);
    },
    update: (model, id, patch) => this.view(model, this.patch(model, id, patch)),
    remove: (model, id) => this.delete(model, id),
  };

  find(model: string, id: unknown): Row | undefined {
    const { rows, positions } = this.table(model);
    return rows[positions.get(String(id)) ?? -1];
  }

  row(model: string, id: unknown): Row {
    const row = this.find(model, id);
    if (!row) throw new Error(`${model} has no record ${String(id)}.`);
    return row;
  }

  /** The stored rows that have these values, oldest first. */
  where(model: string, values: Fields = {}, size = Infinity): Row[] {
    const wanted = Object.entries(values);
    const where = (row: Row) => wanted.every(([key, value]) => row[key] === value);
    return this.page(model, { size, where }).rows;
  }

  page(model: string, { from, size, newestFirst, where }: Paging): { rows: Row[]; next?: number } {
    const all = this.table(model).rows;
    const rows: Row[] = [];
    const step = newestFirst ? -1 : 1;
    for (let at = from ?? (newestFirst ? all.length - 1 : 0); at >= 0 && at < all.length; at += step) {
      const row = all[at];
      if (!row || (where && !where(row))) continue;
      if (rows.length === size) return { rows, next: at };
      rows.push(row);
    }
    return { rows };
  }

  view(model: string, row: Row): Row {
    // Through JSON, so that it equals what a client reads and shares nothing with the store.
    return JSON.parse(JSON.stringify(this.table(model).model.view?.(row, this) ?? row, nullForUnset)) as Row;
  }

  insert(name: string, given: Fields = {}, at = this.clock.now()): Row {
    const { model, rows, positions } = this.table(name);
    const row = {
      id: this.conventions.id(++this.serial, this.random),
      ...this.conventions.created(at, name),
      ...this.conventions.updated(at, name),
      ...model.seed(this.seedFor(rows.length, given, at)),
      ...given,
    };
    if (this.find(name, row.id)) throw new Error(`${name} already has ${row.id}.`);
    positions.set(String(row.id), rows.push(row) - 1);
    model.added?.(row, this, at);
    return row;
  }

  patch(model: string, id: unknown, patch: Fields): Row {
    return Object.assign(this.row(model, id), this.conventions.updated(this.clock.now(), model), patch);
  }

  delete(name: string, id: unknown): void {
    const row = this.row(name, id);
    const { rows, positions } = this.table(name);
    rows[positions.get(String(id)) ?? -1] = undefined;
    this.removed.push({ model: name, row, at: this.clock.now() });
    for (const [child, { model }] of this.tables) {
      for (const [key, owner] of Object.entries(model.owners ?? {})) {
        if (owner !== name) continue;
        for (const owned of this.where(child, { [key]: row.id })) this.delete(child, owned.id);
      }
    }
  }

  private table(model: string): Table {
    const table = this.tables.get(model);
    if (table) return table;
    throw new Error(`There is no model ${model}. There are ${[...this.tables.keys()].join(', ')}.`);
  }

  private seedFor(index: number, given: Fields, at: number): Seed {
    const link = (model: string, key = '') => {
      if (key in given) return this.find(model, given[key]) ?? {};
      const { rows } = this.table(model);
      return rows[index % rows.length] ?? rows.find(Boolean) ?? {};
    };
    const nth = <T>(items: readonly T[]) => items[index % items.length] as T;
    return { random: this.random, index, at: new Date(at).toISOString(), nth, link };
  }
}

const nullForUnset = (_key: string, value: unknown) => value ?? null;
