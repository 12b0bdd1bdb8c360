import type { Fields, Model } from './models/model.js';

export interface Row {
  id: string;
  /** Its place in the list. Never reused, so a cursor survives removals. */
  position: number;
  fields: Fields;
  changedAt: string;
  deletedAt: string | null;
  /** What `updated_after` tests: the last change to the row or to nested data that is tracked. */
  touchedAt: string;
}

/** Rows that exist only as a rule until one is edited. All have the template's links and times. */
export interface Generated {
  count: number;
  template: Row;
  idPrefix: string;
  fieldsAt(position: number): Fields;
}

export const isManyLink = (field: string): boolean => field.endsWith('_ids');

function linksOf({ fields }: Row): string[] {
  return Object.entries(fields)
    .filter(([field]) => field !== 'remote_id' && /_ids?$/.test(field))
    .flatMap(([field, value]) => [value].flat().map((id) => `${field}=${String(id)}`));
}

/** One model's rows for one customer. */
export class Table {
  /** Null is a purged row; a hole is a generated row that was never edited. */
  private readonly slots: (Row | null | undefined)[];
  private readonly byId = new Map<string, Row>();
  private readonly byLink = new Map<string, Set<Row>>();

  constructor(
    readonly name: string,
    readonly model: Model,
    private readonly generated?: Generated,
  ) {
    this.slots = new Array<Row | null | undefined>(generated?.count ?? 0);
    if (generated) this.link(generated.template);
  }

  get nextPosition(): number {
    return this.slots.length;
  }

  get(id: unknown): Row | undefined {
    if (typeof id !== 'string') return undefined;
    const stored = this.byId.get(id);
    if (stored || !this.generated) return stored;
    const row = this.at(Number(id.slice(this.generated.idPrefix.length)));
    return row?.id === id ? row : undefined;
  }

  at(position: number): Row | undefined {
    const slot = this.slots[position];
    if (slot !== undefined || !this.generated) return slot ?? undefined;
    const { count, template, idPrefix } = this.generated;
    if (!(position >= 0 && position < count)) return undefined;
    const id = idPrefix + String(position).padStart(8, '0');
    return { ...template, id, position, fields: this.generated.fieldsAt(position) };
  }

  *scan(from = 0, touchedAfter = ''): Generator<Row> {
    const editedOnly = this.generated && this.generated.template.touchedAt <= touchedAfter;
    for (let position = from; position < this.slots.length; position++) {
      if (editedOnly && !this.slots[position]) continue;
      const row = this.at(position);
      if (row && row.touchedAt > touchedAfter) yield row;
    }
  }

  /** The stored rows, and the template of the generated ones, whose `field` holds `id`. */
  pointingAt(field: string, id: string): Row[] {
    return [...(this.byLink.get(`${field}=${id}`) ?? [])];
  }

  /** Generated rows are left out: a million of them would all show inside one parent. */
  childrenOf(field: string, id: string): Row[] {
    return this.pointingAt(field, id)
      .filter((row) => row.position >= (this.generated?.count ?? 0))
      .sort((a, b) => a.position - b.position);
  }

  put(row: Row): void {
    this.purge(row);
    this.slots[row.position] = row;
    this.byId.set(row.id, row);
    this.link(row);
  }

  purge({ id, position }: Row): void {
    const stored = this.byId.get(id);
    if (stored) for (const link of linksOf(stored)) this.byLink.get(link)?.delete(stored);
    this.byId.delete(id);
    this.slots[position] = null;
  }

  private link(row: Row): void {
    for (const link of linksOf(row))
      this.byLink.set(link, (this.byLink.get(link) ?? new Set<Row>()).add(row));
  }
}
