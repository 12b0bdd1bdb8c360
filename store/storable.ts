import { stringifyJson } from '../core/json.js';

// JSON.stringify writes a NUL or a lone surrogate as an escape, and no other surrogate.
const MAY_BE_UNSTORABLE = /\\u(?:0000|d[89a-f])|\d[eE][+-]?\d{4}|\d{10000}/;
const ESCAPE = /\\(?:u0000|ud[89a-f]\w\w|.)/g;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?[\d.]+(?:[eE][+-]?\d+)?/g;

/**
 * The nearest JSON that `jsonb` takes: U+FFFD for a NUL or a lone surrogate, and a string for a number
 * near the limits of `numeric`. Any other text comes back as it is.
 */
export function storableJson(text: string): string {
  if (!MAY_BE_UNSTORABLE.test(text)) return text;
  return text.replace(STRING_OR_NUMBER, (token) => {
    if (token.startsWith('"'))
      return token.replace(ESCAPE, (escape) => (escape.length > 2 ? '\\ufffd' : escape));
    return /[eE][+-]?\d{4}/.test(token) || token.length >= 10_000 ? `"${token}"` : token;
  });
}

/** A `jsonb` parameter for our own bookkeeping, which may quote a provider's text. */
export function jsonb(value: unknown): string | null {
  return value === null ? null : storableJson(stringifyJson(value));
}

/** Text that a `text` column takes. Different inputs stay different, so it is safe for ids. */
export function storableText(text: string): string {
  return /\0|\p{Surrogate}/u.test(text) ? JSON.stringify(text) : text;
}
