import { valueAt } from '../../core/changes/field-paths.js';
import { messageOf } from '../../core/errors.js';
import {
  isJsonObject,
  MAX_DEPTH,
  nestsTooDeep,
  parseJson,
  type Json,
  type JsonObject,
} from '../../core/json.js';
import type { Reading } from './options.js';

const ROOT = '.';
/** Lists that APIs put beside their records, or send instead of them. */
const NOT_RECORDS = /(^|\.)_?(errors?|warnings|links)$/i;
const PATHS_NAMED = 8;

export function isValidJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function readJson(text: string, reading: Reading): { records: JsonObject[]; recordsPath: string } {
  const document = parse(text, reading);
  const recordsPath = reading.recordsPath?.replace(/^\$?\.?|\[\*?\]$/g, '') ?? findRecords(document, reading);
  const list =
    recordsPath && isJsonObject(document) ? valueAt(document, recordsPath) : recordsPath ? null : document;
  if (!Array.isArray(list)) {
    const lists = listsIn(document).map(({ path }) => path);
    const remedy =
      lists.length > 0
        ? `Set ${reading.spell('records_path')} to ${choices(lists)}.`
        : 'It holds none at all.';
    throw reading.error(`has no list of records at "${recordsPath || ROOT}". ${remedy}`);
  }
  const records = list.map((item, index) => asRecord(item, `item ${index + 1}`, reading));
  return { records, recordsPath: recordsPath || ROOT };
}

export function readJsonLines(text: string, reading: Reading): JsonObject[] {
  return text
    .split(/\r\n?|\n/)
    .flatMap((line, index) =>
      line.trim() ? [asRecord(parse(line, reading, index + 1), `line ${index + 1}`, reading)] : [],
    );
}

function asRecord(item: Json, place: string, reading: Reading): JsonObject {
  if (isJsonObject(item)) return item;
  throw reading.error(`has a value that is no record at ${place}. Each must be an object such as {"id": 1}.`);
}

function parse(text: string, reading: Reading, line?: number): Json {
  try {
    const value = parseJson(text);
    if (!nestsTooDeep(value)) return value;
  } catch (error) {
    // A RangeError is the call stack running out on deep nesting.
    if (!(error instanceof RangeError))
      throw reading.error(describeSyntaxError(text, messageOf(error), line));
  }
  throw reading.error(`nests deeper than the limit of ${MAX_DEPTH} levels. Flatten it.`);
}

/** Never repeats the parser's message, which quotes the data: ours may be logged. */
function describeSyntaxError(text: string, message: string, knownLine?: number): string {
  const position = Number(/at position (\d+)/.exec(message)?.[1]);
  const line = knownLine ?? (position >= 0 ? text.slice(0, position).split('\n').length : undefined);
  const place = line ? ` at line ${line}` : '';
  if (message.startsWith('Unexpected end') || position >= text.trimEnd().length)
    return `ends in the middle of its JSON${place}, so it was probably cut off. Get a complete copy.`;
  return `is not valid JSON${place}. Look for a comment, a trailing comma, NaN or a wrong quote.`;
}

function listsIn(value: Json, path = ''): { path: string; size: number }[] {
  if (Array.isArray(value))
    return value.length === 0 || value.some(isJsonObject) ? [{ path, size: value.length }] : [];
  if (!isJsonObject(value)) return [];
  return Object.entries(value).flatMap(([field, item]) => listsIn(item, path ? `${path}.${field}` : field));
}

function findRecords(document: Json, reading: Reading): string {
  if (Array.isArray(document)) return '';
  const all = listsIn(document);
  const lists = all.filter(({ path }) => !NOT_RECORDS.test(path));
  const filled = lists.filter(({ size }) => size > 0);
  const setting = reading.spell('records_path');
  const failure = all.find(({ path, size }) => size > 0 && /errors?$/i.test(path) && NOT_RECORDS.test(path));
  if (filled.length === 0 && (failure || (isJsonObject(document) && document.error)))
    throw reading.error(`holds an error report instead of records. Check its source, or set ${setting}.`);

  const paths = (filled.length > 0 ? filled : lists).map(({ path }) => path);
  if (paths.length === 1) return paths[0]!;
  if (paths.length > 1)
    throw reading.error(`has several lists of records. Set ${setting} to ${choices(paths)}.`);
  throw reading.error(
    `holds no list of records. If it is one record on one line, set ${reading.spell('format')} to jsonl.`,
  );
}

function choices(paths: string[]): string {
  const named = paths.slice(0, PATHS_NAMED).map((path) => `"${path || ROOT}"`);
  return [...named, ...(paths.length > PATHS_NAMED ? ['another'] : [])].join(' or ');
}
