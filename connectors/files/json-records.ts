import { batches } from '../../core/batches.js';
import { messageOf } from '../../core/errors.js';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../core/json.js';
import { PART } from '../../core/parts.js';
import { checkForReportAmong } from './error-reports.js';
import { findRecordList, ROOT } from './json-wrapper.js';
import { checkCount, checkJsonLimits, MAX_JSON_BYTES, MAX_RECORDS } from './limits.js';
import type { FileContent, Reading } from './options.js';
import { countEach, type Text } from './text.js';

/** How many characters before a fault V8 quotes. */
const EXCERPT_LEAD = 10;

export async function readJson(source: Text, reading: Reading): Promise<FileContent> {
  const { path, items, envelope } = findRecordList(await parseWhole(source, reading), reading);
  checkCount(items.length, MAX_RECORDS, 'records', reading);
  const records = items.map((item, index) => asRecord(item, `item ${index + 1}`, reading));
  if (path === ROOT) checkForReportAmong(records, reading);
  for (const some of batches(records, { count: PART.count })) await reading.emit(some);
  return { recordsPath: path, envelope };
}

async function parseWhole(source: Text, reading: Reading): Promise<Json> {
  let text = '';
  for await (const piece of source.pieces()) {
    text += piece;
    if (text.length > MAX_JSON_BYTES)
      throw reading.error(
        `is over the limit of ${MAX_JSON_BYTES / 2 ** 20} MB for one JSON document. Export it as JSON Lines.`,
      );
  }
  checkJsonLimits(text, reading);
  return parse(text, reading);
}

export async function readJsonLines(text: Text, reading: Reading): Promise<FileContent> {
  const [lineCount = 0] = await countEach(text, '\n');
  checkCount(lineCount, MAX_RECORDS, 'lines', reading);
  let [rest, number, values] = ['', 0, 0];
  let latest: JsonObject[] = [];
  async function take(lines: string[]): Promise<void> {
    const records = lines.flatMap((line) => {
      number++;
      if (line.trim() === '') return [];
      values = checkJsonLimits(line, reading, values);
      return [asRecord(parse(line, reading, number), `line ${number}`, reading)];
    });
    latest = [...latest, ...records].slice(-PART.count);
    await reading.emit(records);
  }
  for await (const piece of text.pieces()) {
    const end = piece.lastIndexOf('\n');
    if (end >= 0) await take((rest + piece.slice(0, end)).split('\n'));
    rest = end >= 0 ? piece.slice(end + 1) : rest + piece;
  }
  await take([rest]);
  checkForReportAmong(latest, reading);
  return {};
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
