import { valueAt } from '../../core/changes/field-paths.js';
import { isJsonObject, type Json } from '../../core/json.js';
import type { Reading } from './options.js';

interface RecordList {
  path: string;
  items: Json[];
}

/** The path of a document that is itself the list. */
export const ROOT = '.';
const ERRORS = /(^|\.)_?errors?$/i;
/** Lists that APIs put beside their records. */
const NOTES = /(^|\.)_?(warnings|links)$/i;
const PATHS_NAMED = 8;

/** The list at the user's path, or else the only one in a wrapper such as `{"data": {"results": [...]}}`. */
export function findRecordList(document: Json, reading: Reading): RecordList {
  if (reading.recordsPath !== undefined) return listAt(document, reading.recordsPath, reading);
  if (Array.isArray(document)) return { path: ROOT, items: document };

  const setting = reading.spell('records_path');
  const all = listsIn(document);
  const lists = all.filter(({ path }) => !ERRORS.test(path) && !NOTES.test(path));
  const filled = lists.filter(({ items }) => items.length > 0);
  if (filled.length === 0 && reportsFailure(document, all))
    throw reading.error(`holds an error report instead of records. Check its source, or set ${setting}.`);

  const candidates = filled.length > 0 ? filled : lists;
  const [list] = candidates;
  if (!list)
    throw reading.error(
      `holds no list of records. If it is one record on one line, set ${reading.spell('format')} to jsonl.`,
    );
  if (candidates.length > 1)
    throw reading.error(`has several lists of records. Set ${setting} to ${choices(candidates)}.`);
  if (lists.length > 1)
    reading.warn(
      `was read at "${list.path}", as its other lists are empty. If that is wrong, set ${setting}.`,
    );
  return list;
}

function listAt(document: Json, written: string, reading: Reading): RecordList {
  // `$.data.results[*]` and `.data.results[]` are how JSONPath and jq write `data.results`.
  const path = written.replace(/^\$(?=$|[.[])/, '').replace(/^\.|\[\*?\]$/g, '') || ROOT;
  const items = path === ROOT ? document : isJsonObject(document) && valueAt(document, path);
  if (Array.isArray(items)) return { path, items };
  const lists = listsIn(document);
  const remedy =
    lists.length > 0 ? `Set ${reading.spell('records_path')} to ${choices(lists)}.` : 'It holds none at all.';
  throw reading.error(`has no list of records at "${path}". ${remedy}`);
}

function listsIn(value: Json, path = ROOT): RecordList[] {
  if (Array.isArray(value))
    return value.length === 0 || value.some(isJsonObject) ? [{ path, items: value }] : [];
  if (!isJsonObject(value)) return [];
  return Object.entries(value).flatMap(([field, item]) =>
    listsIn(item, path === ROOT ? field : `${path}.${field}`),
  );
}

function reportsFailure(document: Json, lists: RecordList[]): boolean {
  if (lists.some(({ path, items }) => ERRORS.test(path) && items.length > 0)) return true;
  if (!isJsonObject(document)) return false;
  const { error, errors, status, success, ok } = document;
  const hasErrors = Array.isArray(errors) && errors.length > 0;
  return Boolean(error) || hasErrors || status === 'error' || success === false || ok === false;
}

function choices(lists: RecordList[]): string {
  const named = lists.slice(0, PATHS_NAMED).map(({ path }) => `"${path}"`);
  if (lists.length > PATHS_NAMED) named.push('another');
  return named.join(' or ');
}
