import { valueAt } from '../../core/changes/field-paths.js';
import { isJsonObject, type Json, type JsonObject } from '../../core/json.js';
import { checkEnvelope } from './error-reports.js';
import { choices, type Reading } from './options.js';

interface RecordList {
  path: string;
  items: Json[];
}

/** The path of a document that is itself the list. */
export const ROOT = '.';
const ERRORS = /(^|\.)_?errors?$/i;
/** Lists that APIs put beside their records. */
const NOTES = /(^|\.)_?(warnings|links)$/i;

/** The list at the user's path, or else the only one in a wrapper such as `{"data": {"results": [...]}}`. */
export function findRecordList(document: Json, reading: Reading): RecordList & { envelope: JsonObject } {
  const wrapper = isJsonObject(document) ? document : {};
  let list: RecordList;
  try {
    list =
      reading.recordsPath === undefined
        ? onlyList(document, reading)
        : listAt(document, reading.recordsPath, reading);
  } catch (error) {
    // The source's own words say more than that its list is missing.
    checkEnvelope(wrapper, reading.recordsPath ?? 'data', reading);
    throw error;
  }
  const envelope = without(wrapper, list.items);
  checkEnvelope(envelope, list.path, reading);
  return { ...list, envelope };
}

function without(wrapper: JsonObject, items: Json[]): JsonObject {
  const others = Object.entries(wrapper).filter(([, value]) => value !== items);
  return Object.fromEntries(
    others.map(([field, value]) => [field, isJsonObject(value) ? without(value, items) : value]),
  );
}

function onlyList(document: Json, reading: Reading): RecordList {
  if (Array.isArray(document)) return { path: ROOT, items: document };
  const setting = reading.spell('records_path');
  const lists = listsIn(document).filter(({ path }) => !ERRORS.test(path) && !NOTES.test(path));
  const filled = lists.filter(({ items }) => items.length > 0);
  const candidates = filled.length > 0 ? filled : lists;
  const [list] = candidates;
  if (!list)
    throw reading.error(
      `holds no list of records. If it is one record on one line, set ${reading.spell('format')} to jsonl.`,
    );
  if (candidates.length > 1)
    throw reading.error(`has several lists of records. Set ${setting} to ${pathsOf(candidates)}.`);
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
    lists.length > 0 ? `Set ${reading.spell('records_path')} to ${pathsOf(lists)}.` : 'It holds none at all.';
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

const pathsOf = (lists: RecordList[]) => choices(lists.map(({ path }) => path));
