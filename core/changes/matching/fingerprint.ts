import { ExactNumber, type Json, type JsonObject } from '../../json.js';
import { canonicalText } from '../equality.js';

/** By code unit. A regular expression in the loop would keep it from being optimized. */
const IS_SPACE = new Uint8Array(0x10000);
for (const code of [0x85, 0xfeff]) IS_SPACE[code] = 1;
for (let code = 0; code <= 0x3000; code++) if (/\s/.test(String.fromCharCode(code))) IS_SPACE[code] = 1;

const SEED = 0x2545f491;
const MAX_NAMES_KEPT = 10_000;

/** Records repeat their field names, which are about half of their text. */
const nameHashes = new Map<string, number>();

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
  for (const field in record) {
    const value = record[field];
    if (typeof value === 'string') sum = (sum + hashText(value, hashName(field))) | 0;
    else if (value !== null) sum = (sum + fingerprint(value, hashName(field))) | 0;
  }
  return scramble(Math.imul(sum, seed | 1));
}

function hashName(name: string): number {
  let hash = nameHashes.get(name);
  if (hash === undefined) {
    if (nameHashes.size >= MAX_NAMES_KEPT) nameHashes.clear();
    hash = hashText(name, SEED);
    nameHashes.set(name, hash);
  }
  return hash;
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
