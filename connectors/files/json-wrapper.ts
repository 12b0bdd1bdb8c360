import { valueAt, valuesAt } from '../../core/changes/field-paths.js';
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
const RECORDS =
  /(^|\.)(jobs|openings|postings|positions|vacancies|employees|workers|people|users|items|records|results|rows)$/i;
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
  const envelope = without(wrapper, list.path);
  checkEnvelope(envelope, list.path, reading);
  return { ...list, envelope };
}

/** Without the list at the path, or the one that it passes through. */
function without(wrapper: JsonObject, path: string): JsonObject {
  return Object.fromEntries(
    Object.entries(wrapper).flatMap(([field, value]) => {
      if (!`${path}.`.startsWith(`${field}.`)) return [[field, value]];
      return isJsonObject(value) ? [[field, without(value, path.slice(field.length + 1))]] : [];
    }),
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
  const [inner] = list.items.length === 1 ? listsWithin(list).filter(({ path }) => RECORDS.test(path)) : [];
  if (inner)
    reading.warn(
      `was read as one record, which holds a list of ${inner.items.length}. If those are the records, set ${setting} to "${inner.path}".`,
    );
  return list;
}

function listAt(document: Json, written: string, reading: Reading): RecordList {
  // `$.data.results[*]` and `.data.results[]` are how JSONPath and jq write `data.results`.
  const path =
    written
      .replace(/^\$(?=$|[.[])/, '')
      .replace(/\[\*?\]/g, '')
      .replace(/^\./, '') || ROOT;
  const items = path === ROOT ? document : isJsonObject(document) && valueAt(document, path);
  if (Array.isArray(items)) return { path, items };
  // A path may pass through a list. It then takes the records of each of its items.
  const nested = valuesAt(document, path).filter((value) => value !== null);
  if (nested.length > 0 && nested.every((value) => Array.isArray(value)))
    return { path, items: nested.flat() };
  const lists = listsIn(document).flatMap((list) => [list, ...listsWithin(list)]);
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

/** The lists in a list's first item. */
function listsWithin({ path, items: [first] }: RecordList): RecordList[] {
  const lists = isJsonObject(first) ? listsIn(first, path) : [];
  return lists.flatMap((list) => (list.items.length > 0 ? [list, ...listsWithin(list)] : []));
}

const pathsOf = (lists: RecordList[]) => choices(lists.map(({ path }) => path));
