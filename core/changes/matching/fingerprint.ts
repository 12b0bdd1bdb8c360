import { ExactNumber, type Json, type JsonObject } from '../../json.js';
import { canonicalText } from '../equality.js';

/** By code unit. A regular expression in the loop would keep it from being optimized. */
const IS_SPACE = new Uint8Array(0x10000);
for (const code of [0x85, 0xfeff]) IS_SPACE[code] = 1;
for (let code = 0; code <= 0x3000; code++) if (/\s/.test(String.fromCharCode(code))) IS_SPACE[code] = 1;

const SEED = 0x2545f491;

/** By position. Records repeat their field names, which are about half of their text. */
const lastNames: string[] = [];
const lastNameHashes: number[] = [];

/**
 * A 32-bit hash that equal values share under any comparison rules: it is blind to whitespace, to null
 * fields and to the order of fields and items. Unequal values may share one too.
 */
export function fingerprint(value: Json | undefined, seed = SEED): number {
  if (typeof value === 'string') return hashText(value, seed);
  if (typeof value !== 'object' || value === null || value instanceof ExactNumber)
    return hashText(canonicalText(value), ~seed);
  if (!Array.isArray(value)) return hashFields(value, seed);
  return scramble(value.reduce<number>((sum, item) => (sum + fingerprint(item, seed)) | 0, seed));
}

function hashFields(record: JsonObject, seed: number): number {
  let sum = seed;
  let position = 0;
  for (const field in record) {
    const value = record[field];
    const nameHash = hashName(field, position++);
    if (typeof value === 'string') sum = (sum + hashText(value, nameHash)) | 0;
    else if (value !== null) sum = (sum + fingerprint(value, nameHash)) | 0;
  }
  return scramble(Math.imul(sum, seed | 1));
}

function hashName(name: string, position: number): number {
  if (lastNames[position] !== name) {
    lastNames[position] = name;
    lastNameHashes[position] = hashText(name, SEED);
  }
  return lastNameHashes[position] ?? 0;
}

/** FNV-1a over all but the whitespace. */
function hashText(text: string, seed: number): number {
  let hash = seed | 0;
  for (let index = 0, end = text.length; index < end; index++) {
    const code = text.charCodeAt(index);
    if (IS_SPACE[code] === 0) hash = Math.imul(hash ^ code, 0x01000193);
  }
  return scramble(hash);
}

function scramble(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), 0x45d9f3b);
  return mixed ^ (mixed >>> 15);
}
