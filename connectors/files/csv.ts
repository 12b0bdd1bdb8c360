import { pipeline } from 'node:stream';
import { CsvError, Parser, type Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { checkCount, MAX_RECORDS, MAX_VALUES } from './limits.js';
import type { FileContent, Reading } from './options.js';
import { readTable, type RawRow } from './table.js';
import { countEach, type Text } from './text.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's way to declare the delimiter, on a first line of its own. */
const DECLARATION = /^"?sep=(.)"?[,;\t]*\n/i;
const SAMPLE = { characters: 200_000, rows: 100 };

const ROWS_AT_ONCE = 250;

export async function readCsv(text: Text, reading: Reading): Promise<FileContent> {
  const [declaration = '', declared] = DECLARATION.exec(text.head) ?? [];
  const delimiter = chosenDelimiter(reading) ?? declared ?? detectDelimiter(text.head, reading);
  const [lines = 0, delimiters = 0] = await countEach(text, '\n', delimiter);
  checkCount(lines, MAX_RECORDS, 'lines', reading);
  checkCount(lines + delimiters, MAX_VALUES, 'values', reading);

  async function* body(): AsyncGenerator<string> {
    let toSkip = declaration.length;
    for await (const piece of text.pieces()) {
      yield piece.slice(toSkip);
      toSkip = Math.max(0, toSkip - piece.length);
    }
  }
  const endsWithLineBreak = /\n\s*$/.test(text.tail);
  await readTable(() => splitRows(body(), delimiter, reading), reading, { mayBeCutOff: !endsWithLineBreak });
  return { endsWithLineBreak };
}

/** The cells of every row, blank rows included, so that a row's number is the one a spreadsheet shows. */
async function* splitRows(
  text: AsyncIterable<string>,
  delimiter: string,
  reading: Reading,
): AsyncGenerator<RawRow[]> {
  const rows: RawRow[] = [];
  let number = 0;
  try {
    for await (const cells of pipeline(text, new Parser(dialect(delimiter)), () => {}) as AsyncIterable<
      string[]
    >)
      if (rows.push({ number: ++number, cells }) === ROWS_AT_ONCE) yield rows.splice(0);
    yield rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + 1;
    throw reading.error(
      error.code === 'CSV_QUOTE_NOT_CLOSED'
        ? `has a quote in row ${row} that never closes. The file was cut off, or the quote must be doubled ("").`
        : `has text after a closing quote in row ${row}. Quote the whole cell, and double the quotes in it ("").`,
    );
  }
}

function dialect(delimiter: string): Options {
  // Trimming lets a quote open after a space, but it would swallow the empty cells of a tab-separated row.
  const trim = delimiter.trim() !== '';
  return { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, trim };
}

function chosenDelimiter({ delimiter, spell, error }: Reading): string | undefined {
  if (delimiter === 'tab' || delimiter === '\\t') return '\t';
  if (delimiter === undefined || /^[^"\r\n]$/.test(delimiter)) return delimiter;
  throw error(`cannot be split at "${delimiter}". Set ${spell('delimiter')} to one character, or to "tab".`);
}

/** The delimiter that splits the most rows, and into the same number of cells. */
function detectDelimiter(text: string, reading: Reading): string {
  const sample = text.slice(0, SAMPLE.characters);
  const trials = DELIMITERS.filter((delimiter) => sample.includes(delimiter)).map((delimiter) =>
    tryOut(delimiter, sample),
  );
  const [best, next] = trials.sort((a, b) => b.score - a.score || b.width - a.width);
  if (!best || best.score === 0) return ',';
  if (next?.score === best.score && next.width === best.width)
    throw reading.error(
      `splits equally well at ${JSON.stringify(best.delimiter)} and at ${JSON.stringify(next.delimiter)}. ` +
        `Set ${reading.spell('delimiter')}.`,
    );
  return best.delimiter;
}

/** `width` is the most common number of cells in a row. */
function tryOut(delimiter: string, sample: string): { delimiter: string; width: number; score: number } {
  const leniently = { to: SAMPLE.rows, skip_empty_lines: true, skip_records_with_error: true };
  const rows = parse(sample, { ...dialect(delimiter), ...leniently });
  const widths = rows.map((row) => row.length).filter((width) => width > 1);
  const rowsOf = (width: number) => widths.filter((other) => other === width).length;
  const [width = 1] = widths.toSorted((a, b) => rowsOf(b) - rowsOf(a) || b - a);
  // A character that splits only a few rows is part of their text.
  const isText = widths.length * 3 < rows.length;
  return { delimiter, width, score: isText ? 0 : widths.length + rowsOf(width) };
}
