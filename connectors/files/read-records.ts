import type { JsonObject } from '../../core/json.js';
import { readCsv } from './csv-records.js';
import { decodeText } from './decode.js';
import { readJson, readJsonLines } from './json-records.js';
import { checkOccurrences, MAX_RECORDS } from './limits.js';
import { readingOf, type FileContent, type FileFormat, type Reading, type ReadOptions } from './options.js';
import { readXml } from './xml-records.js';

export interface RecordFile extends FileContent {
  format: FileFormat;
  warnings: string[];
}

const FORMAT_HINTS: [FileFormat, RegExp][] = [
  ['jsonl', /[./-](jsonl|ndjson|jsonlines)(\.gz)?(;|$)/i],
  ['json', /[./+]json(\.gz)?(;|$)/i],
  ['csv', /[./](csv|tsv|tab-separated-values)(\.gz)?(;|$)/i],
];
const MARKUP = /^<(!|\?xml|[\p{L}_][\p{L}\w:.-]*(\s[^<>]*=|\s*\/>|\s*>\s*[^\s,;|]))/iu;
const WEB_PAGE =
  /^(<\?xml[^>]*>\s*)?(<!--[^]*?-->\s*)*<(!doctype\s+html|(html|head|body|meta|script|title|div|h[1-6]|p|br|b|pre|center|table)[\s/>])/i;

/**
 * Reads a JSON, JSON Lines, CSV or XML file. Throws an `InputError` with cause and remedy for one that is empty, cut
 * off or of another kind. It gives no records only for a file that says so, such as `[]` or a CSV header alone.
 */
export function readRecords(bytes: Uint8Array, options: ReadOptions = {}): RecordFile {
  const reading = readingOf(options);
  const { warnings } = reading;
  const text = withoutCodeFence(decodeText(bytes, reading));
  const start = text.trimStart();
  if (start === '' && options.mayBeEmpty) return { records: [], format: options.format ?? 'json', warnings };
  if (start === '')
    throw reading.error('is empty. Get a complete copy; a list without records is written [].');
  if (WEB_PAGE.test(start.slice(0, 1000)))
    throw reading.error(
      'is HTML, perhaps a login or error page. Use the address or file of the data itself.',
    );

  const declared = options.format ?? hintedFormat(options.name) ?? hintedFormat(options.contentType);
  const format = options.format ?? detectFormat(start, declared);
  const content = readAs(format, text, reading);
  if (format === 'csv') checkIsTable(content.records, text, declared === 'csv', reading);
  return { ...content, format, warnings };
}

/** Data copied from a chat or a wiki often keeps its Markdown fence. Its first line stays, blank, for the count. */
function withoutCodeFence(text: string): string {
  if (!text.startsWith('```')) return text;
  const fenced = text.trimEnd();
  return fenced.endsWith('\n```') ? fenced.slice(fenced.indexOf('\n'), -3) : text;
}

function hintedFormat(hint = ''): FileFormat | undefined {
  return FORMAT_HINTS.find(([, pattern]) => pattern.test(hint))?.[0];
}

/** Names and content types are often wrong, so the content decides wherever it can. */
function detectFormat(text: string, declared?: FileFormat): FileFormat {
  if (MARKUP.test(text.slice(0, 1000))) return 'xml';
  if (!opensJson(text, declared)) return 'csv';
  if (!text.startsWith('{')) return 'json';
  const lineEnd = text.trimEnd().indexOf('\n');
  if (lineEnd < 0) return declared === 'jsonl' ? 'jsonl' : 'json';
  // Within one document, a comma would stand between two objects.
  const isLineARecord = text.slice(0, lineEnd).trimEnd().endsWith('}') && /^\s*\{/.test(text.slice(lineEnd));
  return isLineARecord ? 'jsonl' : 'json';
}

function opensJson(text: string, declared?: FileFormat): boolean {
  if (/^(\{\s*["}]|\[\s*[[{\]"])/.test(text)) return true;
  // A header may start with a bracket, as in `[id],[name]`.
  return declared ? declared !== 'csv' : /^(\{|\[\s*$)/.test(text);
}

function readAs(format: FileFormat, text: string, reading: Reading): FileContent {
  if (format === 'xlsx')
    throw reading.error(`is no Excel workbook. Check its source, or leave out ${reading.spell('format')}.`);
  if (format === 'xml') return readXml(text, reading);
  if (format === 'json') return readJson(text, reading);
  checkOccurrences(text, '\n', MAX_RECORDS, 'lines', reading);
  return { records: format === 'csv' ? readCsv(text, reading) : readJsonLines(text, reading) };
}

/** Any text parses as CSV, "Service unavailable" included. */
function checkIsTable(records: JsonObject[], text: string, isDeclared: boolean, reading: Reading): void {
  const [first] = records;
  if (!first && !((isDeclared || reading.mayBeEmpty) && /[,;\t|]/.test(text) && text.endsWith('\n')))
    throw reading.error(
      'has one line and no records, so it is cut off or an error message. Get a complete copy.',
    );
  if (first && !isDeclared && Object.keys(first).length === 1)
    throw reading.error(
      `is neither JSON nor a table. If it is a CSV of one column, set ${reading.spell('format')} to csv.`,
    );
}
