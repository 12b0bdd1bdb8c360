/**
 * Parses a page and keeps each record's own bytes, which can then be hashed and stored as they came. Serializing
 * every record again would cost more than parsing it does.
 */
import { isJsonObject, parseJson, type Json } from '../../core/json.js';

// Fatal, because a replacement character in place of a bad byte would silently change a value.
export const utf8 = new TextDecoder('utf-8', { fatal: true });

const [QUOTE, BACKSLASH, LETTER_U, LETTER_E, CAPITAL_E, DOT, ZERO, NINE] = [
  0x22, 0x5c, 0x75, 0x65, 0x45, 0x2e, 0x30, 0x39,
];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** A double holds any number of so few digits. */
const SAFE_DIGITS = 15;

/** Not enumerable, so that no copy of a record has it. A WeakMap would slow the garbage collector. */
const SOURCE = Symbol('source');

/** The bytes of a record that `parsePage` has made, if `jsonb` takes them as they are. */
export function sourceOf(record: object): Buffer | undefined {
  return (record as { [SOURCE]?: Buffer })[SOURCE];
}

/** Like `parseJson`. The records are the objects inside `depth` brackets, and must not be changed in place. */
export function parsePage(body: Buffer, depth: number): Json {
  const records: Json[] = [];
  let envelope = '';
  let from = 0;
  for (const { start, end, isPlain } of findObjects(body, depth)) {
    const bytes = body.subarray(start, end);
    const record = isPlain ? (JSON.parse(utf8.decode(bytes)) as Json) : parseJson(utf8.decode(bytes));
    if (isPlain) Object.defineProperty(record, SOURCE, { value: bytes });
    envelope += `${body.toString('latin1', from, start)}{"at":${records.push(record) - 1}}`;
    from = end;
  }
  envelope += body.toString('latin1', from);

  function fill(value: Json, depthLeft: number): Json {
    if (depthLeft === 0) return isJsonObject(value) ? (records[Number(value.at)] ?? null) : value;
    if (Array.isArray(value)) return value.map((item) => fill(item, depthLeft - 1));
    if (!isJsonObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([field, item]) => [field, fill(item, depthLeft - 1)]),
    );
  }
  return fill(parseJson(utf8.decode(Buffer.from(envelope, 'latin1'))), depth);
}

/** An object is plain if it has no `\u` escape and no number that may lose digits. Parsing finds what is malformed. */
function findObjects(body: Buffer, wantedDepth: number) {
  const found: { start: number; end: number; isPlain: boolean }[] = [];
  let [depth, start, digits, isPlain] = [0, 0, 0, true];
  for (let at = 0, end = body.length; at < end; at++) {
    const byte = body[at] ?? 0;
    if ((byte >= ZERO && byte <= NINE) || byte === DOT) {
      if (++digits > SAFE_DIGITS) isPlain = false;
      continue;
    }
    if (byte === QUOTE) {
      while (++at < end && body[at] !== QUOTE)
        if (body[at] === BACKSLASH && body[++at] === LETTER_U) isPlain = false;
    } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      if (depth++ === wantedDepth) [start, isPlain] = [at, true];
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
      if (--depth === wantedDepth && body[start] === OPEN_OBJECT) found.push({ start, end: at + 1, isPlain });
    } else if (digits > 0 && (byte === LETTER_E || byte === CAPITAL_E)) isPlain = false;
    digits = 0;
  }
  return found;
}
