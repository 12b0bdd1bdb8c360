import { ExactNumber, parseJson, type Json, type JsonObject } from '../../core/json.js';

type Kind = 'number' | 'boolean' | 'blank' | 'text' | 'other';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** A CSV's records with the types that a JSON file gives the same fields, so that the cell `5` equals the number 5. */
export function typedLike(csvRecords: JsonObject[], jsonRecords: JsonObject[]): JsonObject[] {
  const kinds = new Map<string, Set<Kind>>();
  for (const record of jsonRecords) {
    for (const [field, value] of Object.entries(record))
      kinds.set(field, (kinds.get(field) ?? new Set<Kind>()).add(kindOf(value)));
  }
  return csvRecords.map((record) =>
    Object.fromEntries(Object.entries(record).map(([field, cell]) => [field, typed(cell, kinds.get(field))])),
  );
}

function kindOf(value: Json): Kind {
  if (typeof value === 'number' || value instanceof ExactNumber) return 'number';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value !== 'string') return 'other';
  return value.trim() === '' ? 'blank' : 'text';
}

function typed(cell: Json, kinds?: Set<Kind>): Json {
  if (typeof cell !== 'string') return cell;
  if (cell === '') return kinds?.has('blank') ? cell : null;
  if (!kinds || kinds.has('text')) return cell;
  if (kinds.has('number') && JSON_NUMBER.test(cell)) return parseJson(cell);
  if (kinds.has('boolean') && /^(?:true|false)$/i.test(cell)) return cell.toLowerCase() === 'true';
  return cell;
}
