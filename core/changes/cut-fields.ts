import type { FieldPaths } from './field-paths.js';

const [QUOTE, COMMA, DOT, BACKSLASH, SPACE] = [0x22, 0x2c, 0x2e, 0x5c, 0x20];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** Where a piece to cut out begins, and where the text goes on. */
type Gap = [from: number, to: number];

/** What `withoutPaths` does, on the bytes of JSON. It spares a resync with omitted fields the parsing of every record. */
export function cutFields(json: Buffer, omitted: FieldPaths): Buffer {
  const gaps: Gap[] = [];
  passValue(json, 0, omitted, gaps);
  if (gaps.length === 0) return json;
  const kept = Buffer.allocUnsafe(json.length);
  kept.set(json);
  let end = gaps[0]?.[0] ?? 0;
  for (const [index, [, to]] of gaps.entries()) {
    const nextGap = gaps[index + 1]?.[0] ?? json.length;
    kept.copyWithin(end, to, nextGap);
    end += nextGap - to;
  }
  return kept.subarray(0, end);
}

/** Returns the place of the comma or the bracket that follows the value. */
function passValue(json: Buffer, at: number, paths: FieldPaths | undefined, gaps: Gap[]): number {
  for (let depth = 0; at < json.length;) {
    const byte = json[at];
    const closes = byte === CLOSE_OBJECT || byte === CLOSE_ARRAY;
    if (byte === QUOTE) at = passString(json, at);
    else if (byte === OPEN_OBJECT && paths) at = passObject(json, at, paths, gaps);
    else if (depth === 0 && (closes || byte === COMMA)) break;
    else {
      if (closes) depth--;
      else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) depth++;
      at++;
    }
  }
  return at;
}

function passObject(json: Buffer, at: number, paths: FieldPaths, gaps: Gap[]): number {
  let hasKeptField = false;
  while (at < json.length && json[at] !== CLOSE_OBJECT) {
    const separator = at;
    while ((json[++at] ?? QUOTE) <= SPACE);
    if (json[at] !== QUOTE) continue;
    const nameEnd = passString(json, at);
    const below = pathsUnder(paths, json, at + 1, nameEnd - 1);
    at = passValue(json, nameEnd, below?.listed ? undefined : below, gaps);
    if (!below?.listed) hasKeptField = true;
    else if (hasKeptField) gaps.push([separator, at]);
    else gaps.push([separator + 1, json[at] === COMMA ? at + 1 : at]);
  }
  return at + 1;
}

function passString(json: Buffer, at: number): number {
  for (const end = json.length; ++at < end;) {
    const byte = json[at];
    if (byte === QUOTE) break;
    if (byte === BACKSLASH) at++;
  }
  return at + 1;
}

/** Of the name between two places. It is decoded only if it may hold an escape or a further step. */
function pathsUnder(paths: FieldPaths, json: Buffer, start: number, end: number): FieldPaths | undefined {
  for (const { bytes, below } of paths.encodedSteps) {
    let same = 0;
    while (same < bytes.length && json[start + same] === bytes[same]) same++;
    const next = json[start + same];
    if (same === bytes.length && start + same === end) return below;
    const differsInEscape = next === BACKSLASH || json[start + same - 1] === BACKSLASH;
    if (differsInEscape || (same === bytes.length && next === DOT))
      return paths.under(decodeName(json.toString('utf8', start, end)));
  }
  return undefined;
}

const decodeName = (name: string) => (name.includes('\\') ? (JSON.parse(`"${name}"`) as string) : name);
