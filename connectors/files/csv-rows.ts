import { CsvError, parse, type Options } from 'csv-parse/sync';
import { MAX_RECORDS, type Reading } from './options.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's way to declare the delimiter, on a first line of its own. */
const DECLARATION = /^"?sep=(.)"?[,;\t]*\n/i;
const SAMPLE = { characters: 200_000, rows: 100 };

/** The cells of every row, blank rows included, so that a row's number is the one a spreadsheet shows. */
export function splitRows(text: string, reading: Reading): string[][] {
  const unified = text.replace(/\r+\n|\r/g, '\n');
  const [declaration = '', declared] = DECLARATION.exec(unified) ?? [];
  const body = unified.slice(declaration.length);
  const delimiter = chosenDelimiter(reading) ?? declared ?? detectDelimiter(body, reading);
  try {
    // Twice the limit leaves room for blank rows, and stops a huge file early.
    const rows = parse(body, { ...dialect(delimiter), to: 2 * MAX_RECORDS });
    if (rows.length < 2 * MAX_RECORDS) return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + 1;
    throw reading.error(
      error.code === 'CSV_QUOTE_NOT_CLOSED'
        ? `has a quote in row ${row} that never closes. The file was cut off, or the quote must be doubled ("").`
        : `has text after a closing quote in row ${row}. Quote the whole cell, and double the quotes in it ("").`,
    );
  }
  throw reading.error(`has more rows than the limit of ${MAX_RECORDS.toLocaleString('en-US')}. Split it.`);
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
  const options = { to: SAMPLE.rows, skip_empty_lines: true, skip_records_with_error: true };
  const scored = DELIMITERS.filter((delimiter) => sample.includes(delimiter)).map((delimiter) => {
    const rows = parse(sample, { ...dialect(delimiter), ...options });
    const widths = rows.map((row) => row.length).filter((width) => width > 1);
    const rowsOf = (width: number) => widths.filter((other) => other === width).length;
    const [width = 1] = widths.toSorted((a, b) => rowsOf(b) - rowsOf(a) || b - a);
    // A character that splits only a few rows is part of their text.
    return { delimiter, width, score: widths.length * 3 < rows.length ? 0 : widths.length + rowsOf(width) };
  });
  const [best, next] = scored.sort((a, b) => b.score - a.score || b.width - a.width);
  if (!best || best.score === 0) return ',';
  if (next?.score === best.score && next.width === best.width)
    throw reading.error(
      `splits equally well at ${JSON.stringify(best.delimiter)} and at ${JSON.stringify(next.delimiter)}. ` +
        `Set ${reading.spell('delimiter')}.`,
    );
  return best.delimiter;
}
