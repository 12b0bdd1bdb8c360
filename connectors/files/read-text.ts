import type { JsonObject } from '../../core/json.js';
import { readCsv } from './csv.js';
import { readJson, readJsonLines } from './json-records.js';
import type { FileContent, FileFormat, Reading } from './options.js';
import type { Spool } from './spool.js';
import { openText, type Text } from './text.js';
import { readXml } from './xml-records.js';

const READERS = { csv: readCsv, json: readJson, jsonl: readJsonLines, xml: readXml };
const FORMAT_HINTS: [FileFormat, RegExp][] = [
  ['jsonl', /[./-](jsonl|ndjson|jsonlines)(\.(gz|pgp|gpg|asc))*(;|$)/i],
  ['json', /[./+]json(\.(gz|pgp|gpg|asc))*(;|$)/i],
  ['csv', /[./](csv|tsv|tab-separated-values)(\.(gz|pgp|gpg|asc))*(;|$)/i],
];
const MARKUP = /^<(!|\?xml|[\p{L}_][\p{L}\w:.-]*(\s[^<>]*=|\s*\/>|\s*>\s*[^\s,;|]))/iu;
const WEB_PAGE =
  /^(<\?xml[^>]*>\s*)?(<!--[^]*?-->\s*)*<(!doctype\s+html|(html|head|body|meta|script|title|div|h[1-6]|p|br|b|pre|center|table)[\s/>])/i;

/** Reads a JSON, JSON Lines, CSV or XML file. */
export async function readText(
  bytes: Spool,
  reading: Reading,
): Promise<FileContent & { format: FileFormat }> {
  const text = await openText(bytes, reading);
  const start = text.head.trimStart();
  if (start === '' && reading.mayBeEmpty) return { format: reading.format ?? 'json' };
  if (start === '')
    throw reading.error('is empty. Get a complete copy; a list without records is written [].');
  if (WEB_PAGE.test(start.slice(0, 1000)))
    throw reading.error(
      'is HTML, perhaps a login or error page. Use the address or file of the data itself.',
    );

  const declared = reading.format ?? hintedFormat(reading.name) ?? hintedFormat(reading.contentType);
  const format = reading.format ?? detectFormat(start, declared);
  if (format === 'xlsx')
    throw reading.error(`is no Excel workbook. Check its source, or leave out ${reading.spell('format')}.`);
  let first: JsonObject | undefined;
  const content = await READERS[format](text, {
    ...reading,
    emit(records) {
      first ??= records[0];
      return reading.emit(records);
    },
  });
  if (format === 'csv') checkIsTable(first, text, declared === 'csv', reading);
  return { ...content, format };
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

/** Any text parses as CSV, "Service unavailable" included. */
function checkIsTable(
  first: JsonObject | undefined,
  { head, tail }: Text,
  isDeclared: boolean,
  reading: Reading,
): void {
  if (!first && !((isDeclared || reading.mayBeEmpty) && /[,;\t|]/.test(head) && tail.endsWith('\n')))
    throw reading.error(
      'has one line and no records, so it is cut off or an error message. Get a complete copy.',
    );
  if (first && !isDeclared && Object.keys(first).length === 1)
    throw reading.error(
      `is neither JSON nor a table. If it is a CSV of one column, set ${reading.spell('format')} to csv.`,
    );
}
