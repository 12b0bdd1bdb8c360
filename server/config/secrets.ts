/** Takes the secrets out of settings that are to be kept in version control. */
import { REFERENCE } from '../../core/config-entries.js';
import { isJsonObject, type Json, type JsonObject } from '../../core/json.js';
import { hashSecret } from '../../store/access/api-keys.js';

/** Such as "hooks", "Staff", "CSV", "v2" or "2026". */
const WORD = /^(([A-Z]?[a-z]{1,14}|[A-Z]{1,5})\d{0,2}|\d{0,4})$/;

/** Many services put the password in the path, so a URL is plain only if that is made of words. */
export function mayHoldSecret(text: string): boolean {
  const url = /^\s*[a-z][a-z\d+.-]*:\/\//i.test(text) ? URL.parse(text) : null;
  if (!url) return false;
  if (url.password || url.search || url.hash || (url.username && url.protocol !== 'sftp:')) return true;
  return !url.pathname.split(/%[\dA-F]{2}|[^a-z\d]/i).every((word) => WORD.test(word));
}

/** A digest keeps "a-b" and "a.b" apart, lest one customer get another's credentials. */
function variablePart(name: string): string {
  const words =
    name
      .match(/[a-z\d]+/gi)
      ?.join('_')
      .toUpperCase() ?? '';
  const isExact = words.toLowerCase().replaceAll('_', '-') === name;
  return isExact ? words : `${words.slice(0, 40)}_${hashSecret(name).slice(0, 6).toUpperCase()}`;
}

/** Replaces what `isSecret` names, and each URL that may hold a secret, by a reference to a variable. */
export function withReferences(
  kind: string,
  name: string,
  settings: JsonObject,
  isSecret: (dottedPath: string) => boolean,
): JsonObject {
  function replace(value: Json, path: string[]): Json {
    if (Array.isArray(value)) return value.map((item, index) => replace(item, [...path, String(index)]));
    if (isJsonObject(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, inner]) => [key, replace(inner, [...path, key])]),
      );
    if (!isSecret(path.join('.')) && !(typeof value === 'string' && mayHoldSecret(value))) return value;
    const field = path
      .join('_')
      .replace(/^(settings|credentials)_/, '')
      .replace(/\W/g, '_')
      .toUpperCase();
    return { [REFERENCE]: `${kind}_${variablePart(name)}__${field}` };
  }
  return replace(settings, []) as JsonObject;
}
