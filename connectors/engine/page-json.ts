/** Splits a page into its records without parsing them, which is most of the cost of a resync. */
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';
import { badResponse } from './errors.js';

// Fatal, because a replacement character in place of a bad byte would silently change a value.
export const utf8 = new TextDecoder('utf-8', { fatal: true });

const [QUOTE, BACKSLASH, LETTER_U, LETTER_E, CAPITAL_E, DOT, ZERO, NINE] = [
  0x22, 0x5c, 0x75, 0x65, 0x45, 0x2e, 0x30, 0x39,
];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** A double holds any number of so few digits. */
const SAFE_DIGITS = 15;

const ID_KEY = Buffer.from('"id"').readUInt32BE();
const PLAIN_ID = /^\s*:\s*(?:"([\w-]+)"|([1-9]\d*)\s*[,}])/;
const LONGEST_ID = 64;

/** Like `parseJson`, but each object inside `depth` brackets is a `RawRecord`, if it is plain enough for one. */
export function splitPage(body: Buffer, depth: number): unknown {
  const records: unknown[] = [];
  let envelope = '';
  let from = 0;
  for (const { start, end, afterIdKey } of findObjects(body, depth)) {
    const bytes = body.subarray(start, end);
    const match = afterIdKey && PLAIN_ID.exec(body.toString('latin1', afterIdKey, afterIdKey + LONGEST_ID));
    const id = match && (match[1] ?? match[2]);
    envelope += `${body.toString('latin1', from, start)}{"at":${records.length}}`;
    records.push(id ? new RawRecord(id, bytes, parseRecord) : parseJson(utf8.decode(bytes)));
    from = end;
  }
  envelope += body.toString('latin1', from);
  return fill(parseJson(utf8.decode(Buffer.from(envelope, 'latin1'))), depth, records);
}

function parseRecord(bytes: Buffer): JsonObject {
  try {
    return JSON.parse(utf8.decode(bytes)) as JsonObject;
  } catch {
    throw badResponse('The provider sent a page with a malformed record.');
  }
}

/** Puts the records back in place of their stand-ins. */
function fill(value: Json, depth: number, records: unknown[]): unknown {
  if (depth === 0) return isJsonObject(value) ? records[Number(value.at)] : value;
  if (Array.isArray(value)) return value.map((item) => fill(item, depth - 1, records));
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([field, item]) => [field, fill(item, depth - 1, records)]),
  );
}

/** `afterIdKey` is 0 unless the object is plain: it has no `\u` escape, and no number that may lose digits. */
function findObjects(body: Buffer, wantedDepth: number) {
  const found: { start: number; end: number; afterIdKey: number }[] = [];
  let [depth, start, digits, afterIdKey, isPlain] = [0, 0, 0, 0, true];
  for (let at = 0, end = body.length; at < end; at++) {
    const byte = body[at] ?? 0;
    if ((byte >= ZERO && byte <= NINE) || byte === DOT) {
      if (++digits > SAFE_DIGITS) isPlain = false;
      continue;
    }
    if (byte === QUOTE) {
      const opening = at;
      while (++at < end && body[at] !== QUOTE)
        if (body[at] === BACKSLASH && body[++at] === LETTER_U) isPlain = false;
      if (depth === wantedDepth + 1 && at === opening + 3 && body.readUInt32BE(opening) === ID_KEY)
        afterIdKey = at + 1;
    } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      if (depth++ === wantedDepth) [start, afterIdKey, isPlain] = [at, 0, true];
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
      if (--depth === wantedDepth && body[start] === OPEN_OBJECT)
        found.push({ start, end: at + 1, afterIdKey: isPlain ? afterIdKey : 0 });
    } else if (digits > 0 && (byte === LETTER_E || byte === CAPITAL_E)) isPlain = false;
    digits = 0;
  }
  return found;
}
