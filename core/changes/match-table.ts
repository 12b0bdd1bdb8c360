import { normalizeSpace } from './equality.js';
import type { Row, Sides } from './match-rows.js';
import { STEPS, type Spend } from './match-work.js';

/** The code of a field that is absent, blank or not a string, and so stays out of the ratio. */
export const EMPTY = 0;
/** The code of every new value that no old row has. */
const UNSEEN = 1;

/** The rows' text fields as integers, so that comparing two cells is one instruction. */
export interface Table {
  /** Old rows, then new rows. Elsewhere a row is its position in this list. */
  rows: Row[];
  width: number;
  /** The cell of a row and a column is at `row * width + column`. */
  cells: Int32Array;
  /** One more than the highest code. */
  codeCount: number;
}

export function encodeRows({ before, after }: Sides<Row>, spend: Spend): Table {
  const inAfter = textFields(after);
  const fields = [...textFields(before)].filter((field) => inAfter.has(field)).sort();
  const rows = [...before, ...after];
  const width = fields.length;
  spend(rows.length * width * STEPS.storeCell);

  const columns = new Map(fields.map((field, at) => [field, { at, codes: new Map([['', EMPTY]]) }]));
  const cells = new Int32Array(rows.length * width);
  rows.forEach(({ watched }, row) => {
    for (const field in watched) {
      const [value, column] = [watched[field], columns.get(field)];
      if (typeof value === 'string' && column)
        cells[row * width + column.at] = codeOf(value, column.codes, row < before.length);
    }
  });
  return { rows, width, cells, codeCount: before.length + UNSEEN + 1 };
}

function codeOf(value: string, codes: Map<string, number>, mayAdd: boolean): number {
  const text = normalizeSpace(value);
  const code = codes.get(text);
  if (code !== undefined || !mayAdd) return code ?? UNSEEN;
  codes.set(text, codes.size + UNSEEN);
  return codes.size + UNSEEN - 1;
}

function textFields(rows: Row[]): Set<string> {
  const fields = new Set<string>();
  for (const { watched } of rows)
    for (const field in watched) if (typeof watched[field] === 'string' && watched[field]) fields.add(field);
  return fields;
}

/** The most cells that any of these rows has filled. */
export function mostFilled({ cells, width }: Table, rows: number[]): number {
  let most = 0;
  for (const row of rows) {
    let filled = 0;
    for (let column = 0; column < width; column++) if (cells[row * width + column] !== EMPTY) filled++;
    most = Math.max(most, filled);
  }
  return most;
}
