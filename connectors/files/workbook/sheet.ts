import type { Misreading } from '../../../core/changes/former-reading.js';
import { tidy } from '../decode.js';
import { checkCount, MAX_COLUMNS, tooLarge } from '../limits.js';
import type { Reading } from '../options.js';
import type { RawRow } from '../table.js';
import { codeText, dateText, durationText, numberText, timeText } from './formats.js';
import { textReader, type Attributes, type Sheet, type Workbook } from './parts.js';

/** What the cells of a column had about them. */
export interface ColumnNotes {
  formulasWithoutResult: number;
  errors: number;
  /** Set while every stored result of its formulas is 0. */
  hasOnlyZeroResults?: boolean;
  misreading?: Misreading;
}

const columnOf = (address: string) =>
  [...address.replace(/\d+$/, '')].reduce((column, letter) => column * 26 + (letter.charCodeAt(0) & 31), 0) -
  1;

/** The rows that have a value, some at a time. A row or a cell without an address follows the one before. */
export async function* readSheet(
  workbook: Workbook,
  { part }: Sheet,
  reading: Reading,
  notes: ColumnNotes[] = [],
): AsyncGenerator<RawRow[]> {
  const rows: RawRow[] = [];
  let [number, column, size] = [0, -1, 0];
  let cells: string[] = [];
  let cell: Attributes = {};
  let [stored, isInValue, hasFormula] = ['', false, false];
  const note = () => (notes[column] ??= { formulasWithoutResult: 0, errors: 0 });
  const misread = () => (note().misreading ??= {});
  function asText(text: string, isCdata = false): string {
    if (isCdata) misread().hasCdata = true;
    // Characters that XML cannot hold, such as a carriage return, are written _x000D_.
    return tidy(
      text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))),
    );
  }
  let inline = '';
  const rich = textReader('is', (text, isCdata) => (inline = asText(text, isCdata)));

  function valueOf({ t: type, s: style = '0' }: Attributes): string {
    if (type === 'inlineStr' && inline) return inline;
    if (stored === '') {
      // A formula whose result is the empty text says so by its type.
      if (hasFormula && type !== 'str') note().formulasWithoutResult++;
      return '';
    }
    if (hasFormula)
      note().hasOnlyZeroResults = stored === '0' && type !== 's' && note().hasOnlyZeroResults !== false;
    if (type === 's') {
      const { text, isCdata } = workbook.sharedText(Number(stored));
      return asText(text, isCdata);
    }
    if (type === 'b') return /^(1|true)$/.test(stored) ? 'TRUE' : 'FALSE';
    if (type === 'd') return timeText(Date.parse(stored.replace(/(T[\d:.]+)$/, '$1Z'))) || stored;
    if (type === 'str' || type === 'inlineStr') return asText(stored);
    if (type !== 'e') return numberOf(stored, Number(style));
    note().errors++;
    return '';
  }

  function numberOf(text: string, style: number): string {
    const format = workbook.formats[style];
    if (format?.kind === 'date') {
      if (workbook.epoch1904 === 'unusual') misread().isFrom1904 = true;
      return dateText(Number(text), workbook.epoch1904 !== undefined);
    }
    if (format?.kind === 'duration') {
      misread().hasDurations = true;
      return durationText(Number(text));
    }
    const plain = numberText(text);
    if (format?.kind !== 'code' || !/^\d{1,15}$/.test(plain)) return plain;
    const [shapes, shape] = [(misread().codes ??= []), format.code.replace(/["\\]/g, '')];
    if (!shapes.includes(shape)) shapes.push(shape);
    return codeText(plain, format.code);
  }

  function endCell(): void {
    const text = valueOf(cell);
    if (text === '') return;
    checkCount(column + 1, MAX_COLUMNS, 'columns', reading);
    // One long text may be shared by any number of cells.
    size += text.length;
    if (size > reading.maxBytes) throw reading.error(tooLarge(reading.maxBytes));
    while (cells.length < column) cells.push('');
    cells[column] = text;
  }

  const steps = workbook.walk(part, {
    open(name, attributes) {
      isInValue = name === 'v';
      if (name === 'c') {
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        [cell, stored, inline, hasFormula] = [attributes, '', '', false];
      } else if (name === 'row') [number, column, cells] = [Number(attributes.r ?? number + 1), -1, []];
      else if (name === 'f') hasFormula = true;
      else rich.open(name);
    },
    text: (piece) => (isInValue ? (stored += piece) : rich.text(piece)),
    cdata: rich.cdata,
    close(name) {
      isInValue = false;
      if (name === 'c') endCell();
      else if (name !== 'row') rich.close(name);
      else if (cells.length > 0) rows.push({ number, cells });
    },
  });
  try {
    while (!(await steps.next()).done) if (rows.length > 0) yield rows.splice(0);
  } finally {
    await steps.return(undefined);
  }
}
