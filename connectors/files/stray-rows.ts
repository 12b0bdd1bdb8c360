/** Rows at either end of a table that are probably no records. They are kept, since Total may be a customer. */
import { currencyOf } from '../../core/values/money.js';
import type { Reading } from './options.js';
import type { Header, TableRow } from './table-header.js';

const UNIT =
  /^(\p{Sc}|%|#|h|hrs?|hours?|std|stunden|days?|tage|weeks?|wk|months?|years?|yrs?|jahre|fte|kg|km|cm|p\.a|per|pro|in|text|string|number|integer|decimal|date|boolean|required|optional|[dmytj]{2,4}([-./][dmytj]{2,4})+)\.?$/iu;
const RULE = /^[-=_ ]+$/;
const FIGURE = /^[^\p{L}]*\d[^\p{L}]*$/u;
const NOTHING = /^(n\/?a|null|none|unknown|tbd|tbc)$/i;
const TOTAL =
  /^(?:grand |sub)?(?:totals?|sum|summe|gesamt|totaal|totale)(?: (?:count|rows|records|employees|headcount))?:?(?: ?\d+)?$/i;
const TRAILER =
  /^\W*(?:trailer|eof|end of (?:file|report)|\d+ (?:rows?|records?)(?: affected| selected)?|(?:record|row) count:?(?: ?\d+)?)\W*$/i;

/** A total may be followed by a note or two. */
export const CLOSING_ROWS = 3;

/** `EUR`, `(h/week)`, `YYYY-MM-DD`. */
function isUnit(cell: string): boolean {
  if (RULE.test(cell) || UNIT.test(cell) || /^[([].*[)\]]$/.test(cell)) return true;
  return cell.split(/[/ ]+/).every((word) => UNIT.test(word) || currencyOf(word) !== undefined);
}

const holdsUnits = ({ cells }: TableRow) => cells.filter(Boolean).every(isUnit);

/** Units, formats, a rule, or second headings, which show as words above the columns of figures. */
export function checkFirstRow(header: Header, sample: TableRow[], reading: Reading): void {
  const [first, ...others] = sample.filter(({ number }) => number > header.number);
  if (!first || others.length === 0 || others.some(holdsUnits)) return;
  const aboveFigures = first.cells.filter((_, at) => {
    const below = others.flatMap(({ cells }) => cells[at] || []);
    return below.length > 1 && below.every((cell) => FIGURE.test(cell));
  });
  const words = aboveFigures.filter((cell) => /\p{L}/u.test(cell) && !NOTHING.test(cell));
  if (!holdsUnits(first) && (words.length < 2 || aboveFigures.some((cell) => /\d/.test(cell)))) return;
  const range = `${header.rows[0]?.number}-${first.number}`;
  reading.warn(
    `seems to have units or more headings in row ${first.number}, which was read as a record. ` +
      `If it is none, delete it, or set ${reading.spell('header_row')} to ${range}.`,
  );
}

export function checkClosingRows(rows: TableRow[], reading: Reading): void {
  for (const { cells, number } of rows) {
    const opening = cells.find(Boolean) ?? '';
    const kind = TOTAL.test(opening) ? 'a total' : TRAILER.test(opening) ? 'a trailer' : undefined;
    if (kind)
      reading.warn(
        `seems to end with ${kind} in row ${number}, which was read as a record. Delete it if it is none.`,
      );
  }
}
