import type { Sides } from './rows.js';
import { EMPTY, type Line, type Table } from './table.js';

export interface Split {
  /** A group for each value that an old row has. */
  byValue: Sides<Line>[];
  filled: Sides<Line>;
  empty: Sides<Line>;
}

/** Makes a function that sorts a group's rows by their cells in one column. */
export function splitter(table: Table): (group: Sides<Line>, column: number) => Split {
  // Faster than a Map, but too big to make for each call, so each call leaves it empty.
  const byCode = new Array<Sides<Line> | undefined>(table.codeCount).fill(undefined);

  return (group, column) => {
    const split: Split = { byValue: [], filled: { before: [], after: [] }, empty: { before: [], after: [] } };
    const codes: number[] = [];
    for (const line of group.before) {
      const code = table.cell(line, column);
      (code === EMPTY ? split.empty : split.filled).before.push(line);
      const sameValue = byCode[code];
      if (sameValue) {
        sameValue.before.push(line);
      } else if (code !== EMPTY) {
        const first = { before: [line], after: [] };
        byCode[code] = first;
        split.byValue.push(first);
        codes.push(code);
      }
    }
    for (const line of group.after) {
      const code = table.cell(line, column);
      (code === EMPTY ? split.empty : split.filled).after.push(line);
      byCode[code]?.after.push(line);
    }
    for (const code of codes) byCode[code] = undefined;
    return split;
  };
}
