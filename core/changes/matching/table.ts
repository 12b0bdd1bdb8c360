import { normalizeSpace } from '../equality.js';
import type { Row, Sides } from './rows.js';
import { STEPS, type Spend } from './work-limit.js';

/** The code of a field that is absent, blank or not a string, and so stays out of the ratio. */
export const EMPTY = 0;
/** The code of every new value that no old row has. */
const UNSEEN = 1;

/** A row's place in the table, and how far it is in being paired. */
export interface Line {
  row: Row;
  firstCell: number;
  filledCells: number;
  /** How many groups of candidates have named it. */
  mentions: number;
  isPaired: boolean;
}

/** The rows' text fields as integer codes, so that comparing two cells is one instruction. */
export class Table {
  readonly lines: Sides<Line>;
  readonly width: number;
  /** One more than the highest code. */
  readonly codeCount: number;
  private readonly cells: Int32Array;
  private readonly columns = new Map<string, { at: number; codes: Map<string, number> }>();

  constructor({ before, after }: Sides<Row>, spend: Spend) {
    const newFields = textFields(after);
    const shared = [...textFields(before)].filter((field) => newFields.has(field)).sort();
    shared.forEach((field, at) => this.columns.set(field, { at, codes: new Map([['', EMPTY]]) }));
    this.width = shared.length;
    this.codeCount = before.length + UNSEEN + 1;

    const cellCount = (before.length + after.length) * this.width;
    spend(cellCount * STEPS.storeCell);
    this.cells = new Int32Array(cellCount);
    this.lines = {
      before: before.map((row, index) => this.store(row, index, true)),
      after: after.map((row, index) => this.store(row, before.length + index, false)),
    };
  }

  cell(line: Line, column: number): number {
    return this.cells[line.firstCell + column] ?? EMPTY;
  }

  private store(row: Row, position: number, isOld: boolean): Line {
    const line = { row, firstCell: position * this.width, filledCells: 0, mentions: 0, isPaired: false };
    for (const field in row.watched) {
      const value = row.watched[field];
      const column = this.columns.get(field);
      if (typeof value !== 'string' || !column) continue;
      // Most values are normalized already, and a known one is not worth checking.
      const code = column.codes.get(value) ?? codeOfUnknown(value, column.codes, isOld);
      this.cells[line.firstCell + column.at] = code;
      if (code !== EMPTY) line.filledCells++;
    }
    return line;
  }
}

/** Only an old row's value gets a code of its own. */
function codeOfUnknown(value: string, codes: Map<string, number>, isOld: boolean): number {
  const text = normalizeSpace(value);
  const known = text === value ? undefined : codes.get(text);
  if (known !== undefined || !isOld) return known ?? UNSEEN;
  const code = codes.size + UNSEEN;
  codes.set(text, code);
  return code;
}

function textFields(rows: Row[]): Set<string> {
  const fields = new Set<string>();
  for (const { watched } of rows) {
    for (const field in watched) {
      const value = watched[field];
      if (typeof value === 'string' && value !== '') fields.add(field);
    }
  }
  return fields;
}
