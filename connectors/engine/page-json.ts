/** Splits a page into its records without parsing them, which is most of the cost of a resync. */
import { JsonScanner } from '../../core/json-scanner.js';
import { isJsonObject, parseJson, type Json, type JsonObject } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';
import { badResponse } from './errors.js';

// Fatal, because a replacement character in place of a bad byte would silently change a value.
export const utf8 = new TextDecoder('utf-8', { fatal: true });

const PLAIN_ID = /^\s*:\s*(?:"([\w-]+)"|([1-9]\d*)\s*[,}])/;
const LONGEST_ID = 64;

/** Like `parseJson`, but each object inside `depth` brackets is a `RawRecord`, if it is plain enough for one. */
export function splitPage(body: Buffer, depth: number): unknown {
  const records: unknown[] = [];
  let envelope = '';
  let from = 0;
  const scanner = new JsonScanner(body);
  while (scanner.enterObject()) {
    if (scanner.depth !== depth + 1) continue;
    const start = scanner.at - 1;
    scanner.leaveObject();
    const { at: end, isPlain, afterId } = scanner;
    const bytes = body.subarray(start, end);
    const match = isPlain && afterId && PLAIN_ID.exec(body.toString('latin1', afterId, afterId + LONGEST_ID));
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
