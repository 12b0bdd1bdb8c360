import { JsonScanner } from '../json-scanner.js';
import type { FieldPaths } from './field-paths.js';

const [COMMA, DOT, BACKSLASH] = [0x2c, 0x2e, 0x5c];

/** Where a piece to cut out begins, and where the text goes on. */
type Gap = [from: number, to: number];

/** What `withoutPaths` does, on the bytes of JSON. It spares a resync with omitted fields the parsing of every record. */
export function cutFields(json: Buffer, omitted: FieldPaths): Buffer {
  const gaps: Gap[] = [];
  findGaps(new JsonScanner(json), omitted, gaps);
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

/** In each object of the value at which the scanner stands. */
function findGaps(scanner: JsonScanner, paths: FieldPaths, gaps: Gap[]): void {
  const { json, depth } = scanner;
  while (scanner.enterObject(depth)) {
    let hasKeptField = false;
    for (let separator = scanner.at - 1; scanner.nextField(); separator = scanner.at) {
      const below = pathsUnder(paths, json, scanner.nameStart, scanner.at - 1);
      if (below && !below.listed) findGaps(scanner, below, gaps);
      else scanner.skipValue();
      const { at } = scanner;
      if (!below?.listed) hasKeptField = true;
      else if (hasKeptField) gaps.push([separator, at]);
      else gaps.push([separator + 1, json[at] === COMMA ? at + 1 : at]);
    }
  }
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
