import { ExactNumber, type Json } from '../../json.js';
import { canonicalText } from '../equality.js';

const SPACE = /[\s\u0085]/;

function hashText(text: string, seed: number): number {
  let hash = seed;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const isSpace = code <= 0x20 || (code >= 0x85 && SPACE.test(text.charAt(index)));
    if (!isSpace) hash = Math.imul(hash ^ code, 0x01000193);
  }
  return hash;
}

function scramble(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), 0x45d9f3b);
  return mixed ^ (mixed >>> 15);
}

/**
 * A 32-bit hash that equal values share under any comparison rules: it is blind to whitespace, to null
 * fields and to the order of fields and items. Unequal values may share one too.
 */
export function fingerprint(value: Json | undefined, seed = 0x2545f491): number {
  if (typeof value === 'string') return scramble(hashText(value, seed));
  if (typeof value !== 'object' || value === null || value instanceof ExactNumber)
    return scramble(hashText(canonicalText(value), ~seed));
  let sum = seed;
  if (Array.isArray(value)) {
    for (const item of value) sum = (sum + fingerprint(item, seed)) | 0;
  } else {
    for (const field in value)
      if (value[field] !== null) sum = (sum + fingerprint(value[field], hashText(field, seed))) | 0;
  }
  return scramble(sum);
}
