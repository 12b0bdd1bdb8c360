import type { Embed, Fields, KomboRecord } from './models/model.js';
import { isManyLink, type Row, type Table } from './table.js';

type Tables = (model: string) => Table;

/** A row as its list serves it, with every embedded copy at its current values. */
export function render(tables: Tables, table: Table, row: Row): KomboRecord {
  return addEmbeds(tables, ownFields(table, row), row, table.model.embeds);
}

function ownFields({ model }: Table, row: Row): KomboRecord {
  const record: KomboRecord = { id: row.id };
  for (const field in row.fields) {
    if (!isManyLink(field) && !model.hidden?.includes(field)) record[field] = row.fields[field];
  }
  record.changed_at = row.changedAt;
  record.remote_deleted_at = row.deletedAt;
  record.remote_data ??= null;
  return record;
}

function addEmbeds<T extends Fields>(
  tables: Tables,
  record: T,
  row: Row,
  embeds: Record<string, Embed> = {},
): T {
  for (const [key, embed] of Object.entries(embeds)) (record as Fields)[key] = embedded(tables, embed, row);
  return record;
}

/** An array leaves out deleted children. A single child shows until it is purged. */
function embedded(tables: Tables, embed: Embed, parent: Row): Fields | Fields[] | null {
  const table = tables(embed.model);
  const { via = '', back } = embed;
  const link = parent.fields[via];
  if (!back && !isManyLink(via)) {
    const child = table.get(link);
    return child ? copyOf(tables, embed, child) : null;
  }
  const children = back
    ? table.childrenOf(back, parent.id)
    : [link].flat().flatMap((id) => table.get(id) ?? []);
  return children.filter((child) => !child.deletedAt).map((child) => copyOf(tables, embed, child));
}

function copyOf(tables: Tables, { model, pick, embeds, reshape }: Embed, row: Row): Fields {
  const own = ownFields(tables(model), row);
  const keys = pick?.split(' ').filter(Boolean);
  const shown = keys
    ? Object.fromEntries(keys.map((key) => [key, own[key] ?? row.fields[key] ?? null]))
    : own;
  const copy = addEmbeds(tables, shown, row, embeds);
  return reshape ? reshape(copy) : copy;
}
