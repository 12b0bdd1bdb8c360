import type { FieldPaths } from './field-paths.js';

const [QUOTE, COMMA, BACKSLASH, SPACE, LETTER_A] = [0x22, 0x2c, 0x5c, 0x20, 0x61];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** What `withoutPaths` does, on JSON text. It spares a resync with omitted fields the parsing of every record. */
export function cutFields(json: string, omitted: FieldPaths): string {
  let kept = '';
  let [keptTo, at] = [0, 0];
  const hasEscapes = json.includes('\\');

  function drop(from: number, to: number): void {
    kept += json.slice(keptTo, from);
    keptTo = to;
  }

  function passString(): void {
    if (hasEscapes) {
      while (++at < json.length && json.charCodeAt(at) !== QUOTE) if (json.charCodeAt(at) === BACKSLASH) at++;
      at++;
    } else at = json.indexOf('"', at + 1) + 1 || json.length;
  }

  /** Stops at the comma or the bracket that follows the value. */
  function passValue(paths: FieldPaths | undefined): void {
    for (let depth = 0; at < json.length;) {
      const code = json.charCodeAt(at);
      const closes = code === CLOSE_OBJECT || code === CLOSE_ARRAY;
      if (code === QUOTE) passString();
      else if (code === OPEN_OBJECT && paths) passObject(paths);
      else if (depth === 0 && (closes || code === COMMA)) return;
      else {
        if (closes) depth--;
        else if (code === OPEN_OBJECT || code === OPEN_ARRAY) depth++;
        at++;
      }
    }
  }

  /** Of the name that runs from `start` to here. Its first character rules most names out. */
  function pathsUnder(paths: FieldPaths, start: number): FieldPaths | undefined {
    const initial = json.charCodeAt(start + 1);
    const isLetter = initial >= LETTER_A;
    if (isLetter && !paths.initials.includes(initial)) return undefined;
    const name = json.slice(start + 1, at - 1);
    return paths.under(name.includes('\\') ? (JSON.parse(`"${name}"`) as string) : name);
  }

  function passObject(paths: FieldPaths): void {
    let hasKeptField = false;
    while (at < json.length && json.charCodeAt(at) !== CLOSE_OBJECT) {
      const separator = at;
      while (json.charCodeAt(++at) <= SPACE);
      if (json.charCodeAt(at) !== QUOTE) continue;
      const start = at;
      passString();
      const below = pathsUnder(paths, start);
      passValue(below?.listed ? undefined : below);
      if (!below?.listed) hasKeptField = true;
      else if (hasKeptField) drop(separator, at);
      else drop(separator + 1, json.charCodeAt(at) === COMMA ? at + 1 : at);
    }
    at++;
  }

  passValue(omitted);
  return kept + json.slice(keptTo);
}
