import { messageOf } from '../../core/errors.js';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../core/json.js';
import { checkForReportAmong } from './error-reports.js';
import { findRecordList, ROOT } from './json-wrapper.js';
import { checkCount, checkJsonLimits, MAX_RECORDS } from './limits.js';
import type { FileContent, Reading } from './options.js';

/** How many characters before a fault V8 quotes. */
const EXCERPT_LEAD = 10;

export function readJson(text: string, reading: Reading): FileContent {
  checkJsonLimits(text, reading);
  const { path, items, envelope } = findRecordList(parse(text, reading), reading);
  checkCount(items.length, MAX_RECORDS, 'records', reading);
  const records = items.map((item, index) => asRecord(item, `item ${index + 1}`, reading));
  if (path === ROOT) checkForReportAmong(records, reading);
  return { records, recordsPath: path, envelope };
}

export function readJsonLines(text: string, reading: Reading): JsonObject[] {
  checkJsonLimits(text, reading);
  const records = text.split('\n').flatMap((line, index) => {
    if (line.trim() === '') return [];
    return [asRecord(parse(line, reading, index + 1), `line ${index + 1}`, reading)];
  });
  checkForReportAmong(records, reading);
  return records;
}

function asRecord(item: Json, place: string, reading: Reading): JsonObject {
  if (isJsonObject(item)) return item;
  throw reading.error(`has a value that is no record at ${place}. Each must be an object such as {"id": 1}.`);
}

/** Never repeats the parser's message, which quotes the data: ours may be logged. */
function parse(text: string, reading: Reading, firstLine = 1): Json {
  try {
    return parseJson(text);
  } catch (error) {
    const position = positionOfFault(text, messageOf(error));
    const line = firstLine + text.slice(0, position).trimEnd().split('\n').length - 1;
    const place = position > 0 || firstLine > 1 ? ` near line ${line}` : '';
    throw reading.error(
      position > text.trimEnd().length
        ? `ends in the middle of its JSON${place}, so it was probably cut off. Get a complete copy.`
        : `is not valid JSON${place}. Look for a comment, a trailing comma, NaN or a wrong quote.`,
    );
  }
}

/** Counts from 1, and is 0 if unknown. V8 gives either a position or a few characters on each side. */
function positionOfFault(text: string, message: string): number {
  if (message.startsWith('Unexpected end')) return text.length + 1;
  const [, position] = /JSON at position (\d+)/.exec(message) ?? [];
  if (position) return Number(position) + 1;
  const [, token, cut, excerpt] =
    /^Unexpected token '(.+?)', (\.{3})?"(.*)"\.{0,3} is not valid JSON$/s.exec(message) ?? [];
  if (!token || !excerpt) return 0;
  return text.indexOf(excerpt) + excerpt.indexOf(token, cut ? EXCERPT_LEAD : 0) + 1;
}
