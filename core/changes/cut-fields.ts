import type { FieldPaths } from './field-paths.js';

const [QUOTE, COMMA, BACKSLASH, SPACE, LETTER_A, LETTER_Z] = [0x22, 0x2c, 0x5c, 0x20, 0x61, 0x7a];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** What `withoutPaths` does, on the bytes of JSON. It spares a resync with omitted fields the parsing of every record. */
export function cutFields(json: Buffer, omitted: FieldPaths): Buffer {
  const kept: Buffer[] = [];
  let keptTo = 0;

  function drop(from: number, to: number): void {
    kept.push(json.subarray(keptTo, from));
    keptTo = to;
  }

  /** Returns the place of the comma or the bracket that follows the value. */
  function passValue(at: number, paths: FieldPaths | undefined): number {
    for (let depth = 0; at < json.length;) {
      const byte = json[at];
      const closes = byte === CLOSE_OBJECT || byte === CLOSE_ARRAY;
      if (byte === QUOTE) at = passString(json, at);
      else if (byte === OPEN_OBJECT && paths) at = passObject(at, paths);
      else if (depth === 0 && (closes || byte === COMMA)) break;
      else {
        if (closes) depth--;
        else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) depth++;
        at++;
      }
    }
    return at;
  }

  function passObject(at: number, paths: FieldPaths): number {
    let hasKeptField = false;
    while (at < json.length && json[at] !== CLOSE_OBJECT) {
      const separator = at;
      while ((json[++at] ?? QUOTE) <= SPACE);
      if (json[at] !== QUOTE) continue;
      const nameEnd = passString(json, at);
      const below = pathsUnder(paths, json, at, nameEnd);
      at = passValue(nameEnd, below?.listed ? undefined : below);
      if (!below?.listed) hasKeptField = true;
      else if (hasKeptField) drop(separator, at);
      else drop(separator + 1, json[at] === COMMA ? at + 1 : at);
    }
    return at + 1;
  }

  passValue(0, omitted);
  return kept.length === 0 ? json : Buffer.concat([...kept, json.subarray(keptTo)]);
}

function passString(json: Buffer, at: number): number {
  for (const end = json.length; ++at < end && json[at] !== QUOTE;) if (json[at] === BACKSLASH) at++;
  return at + 1;
}

/** Of a name in its quotes. Most are ruled out by their first letter, without being decoded. */
function pathsUnder(paths: FieldPaths, json: Buffer, start: number, end: number): FieldPaths | undefined {
  const initial = json[start + 1] ?? 0;
  if (initial >= LETTER_A && initial <= LETTER_Z && !paths.initials.includes(initial)) return undefined;
  const name = json.toString('utf8', start + 1, end - 1);
  return paths.under(name.includes('\\') ? (JSON.parse(`"${name}"`) as string) : name);
}
