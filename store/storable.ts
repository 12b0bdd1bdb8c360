import { serialize } from '../core/json.js';

const ESCAPE = /\\(?:u0000|ud[89a-f]\w\w|.)/g;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?[\d.]+(?:[eE][+-]?\d+)?/g;

/**
 * A value's JSON, and the nearest that `jsonb` takes: U+FFFD for a NUL or a lone surrogate, and a string for
 * a number near the limits of `numeric`.
 */
export function encodeJson(value: unknown): { text: string; storable: string } {
  const { text, hasExactNumbers } = serialize(value);
  // JSON.stringify writes a NUL or a lone surrogate as an escape, and no other surrogate.
  return { text, storable: hasExactNumbers || text.includes('\\u') ? nearestStorable(text) : text };
}

function nearestStorable(text: string): string {
  return text.replace(STRING_OR_NUMBER, (token) => {
    if (token.startsWith('"'))
      return token.replace(ESCAPE, (escape) => (escape.length > 2 ? '\\ufffd' : escape));
    return /[eE][+-]?\d{4}/.test(token) || token.length >= 10_000 ? `"${token}"` : token;
  });
}

/** A `jsonb` parameter for our own bookkeeping, which may quote a provider's text. */
export function jsonb(value: unknown): string | null {
  return value === null ? null : encodeJson(value).storable;
}
