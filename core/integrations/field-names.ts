/** A misspelt name in `omit_fields` stores what must not be stored, so names are checked against the records. */
import { distance } from 'fastest-levenshtein';
import { leafPathsOf, valuesAt } from '../changes/field-paths.js';
import { findSpelling, fold } from '../changes/spelling.js';
import { isJsonObject, type JsonObject } from '../json.js';
import { fieldsNamedBy } from '../monitors/monitor.js';
import { RawRecord } from '../raw-record.js';
import { chosenKeyFields, type IntegrationConfig } from './config.js';

export interface TypedName {
  setting: string;
  name: string;
}

export interface Sighting extends TypedName {
  isSeen: boolean;
  /** Absent until a record has been looked at. */
  nearest?: string;
}

/** Where the nearest name is looked for: in the first rows of a listing's first pages. */
const [ROWS_FOR_NAMES, PAGES_FOR_NAMES] = [20, 10];

export function namesIn(config: IntegrationConfig): TypedName[] {
  const { omit_fields, ignore_fields, set_fields } = config;
  const lists = {
    omit_fields,
    key_fields: chosenKeyFields(config),
    ignore_fields,
    set_fields,
    monitor: fieldsNamedBy(config.monitor),
    field_mappings: Object.values(config.field_mappings),
  };
  return Object.entries(lists).flatMap(([setting, names]) => names.map((name) => ({ setting, name })));
}

export const sightingOf = (sightings: readonly Sighting[] | undefined, { setting, name }: TypedName) =>
  sightings?.find((other) => other.setting === setting && other.name === name);

/** `ssn` is nearer to `personal.ssn` than to `id`. */
export function nearestField(name: string, fields: readonly string[]): string | undefined {
  const lastStep = (path: string) => fold(path.slice(path.lastIndexOf('.') + 1));
  const apart = (a: string, b: string) => distance(a, b) / Math.max(a.length, b.length, 1);
  const scoreOf = (field: string) =>
    Math.min(apart(fold(name), fold(field)), apart(lastStep(name), lastStep(field)) + 0.1);
  return fields.map((field) => ({ field, score: scoreOf(field) })).sort((a, b) => a.score - b.score)[0]
    ?.field;
}

const recordOf = (row: unknown): JsonObject =>
  row instanceof RawRecord ? row.parse() : isJsonObject(row) ? row : {};

function anyHas(rows: readonly unknown[], name: string): boolean {
  // Most records are never parsed, and need not be for this.
  const lastStep = Buffer.from(name.replaceAll('[]', '').split('.').at(-1) ?? '');
  return rows.some(
    (row) =>
      (!(row instanceof RawRecord) || row.bytes.includes(lastStep)) &&
      valuesAt(recordOf(row), name).length > 0,
  );
}

/** What more rows add to what has been seen. A table's headers count in any case and padding. */
export function sight(
  before: readonly Sighting[],
  rows: readonly unknown[],
  { isTable = false, pagesBefore = 0 } = {},
): Sighting[] {
  if (before.every(({ isSeen }) => isSeen) || rows.length === 0) return [...before];
  const hasSuggestions = before.every(({ isSeen, nearest }) => isSeen || nearest);
  const isSettled = hasSuggestions && pagesBefore >= PAGES_FOR_NAMES && !isTable;
  const leaves = leafPathsOf(rows.slice(0, isSettled ? 0 : ROWS_FOR_NAMES).map(recordOf));
  const fields = [...new Set(leaves.flatMap((path) => [path.split('.', 1)[0] ?? path, path]))];
  return before.map((sighting) => {
    const { setting, name, isSeen, nearest } = sighting;
    // A monitor takes a header only as it is spelt.
    if (isSeen || (isTable && setting !== 'monitor' && findSpelling(name, fields)) || anyHas(rows, name))
      return { ...sighting, isSeen: true };
    return { ...sighting, nearest: nearestField(name, nearest ? [nearest, ...fields] : fields) };
  });
}

/** A name applies to every model, so it is unknown only if each has been looked at, and none has it. */
export function unknownNameWarnings(
  config: IntegrationConfig,
  models: readonly { sightings?: Sighting[]; problem: unknown }[],
): string[] {
  const inSettings = models.flatMap(({ sightings = [] }) =>
    sightings.filter(({ setting }) => setting.startsWith('settings.')),
  );
  return [...namesIn(config), ...inSettings].flatMap((typed) => {
    const sightings = models
      .filter(({ sightings, problem }) => !problem || sightings)
      .map((state) => sightingOf(state.sightings, typed));
    if (sightings.some((sighting) => !sighting || sighting.isSeen)) return [];
    const nearest = nearestField(
      typed.name,
      sightings.flatMap((sighting) => sighting?.nearest ?? []),
    );
    const effect = typed.setting === 'omit_fields' ? ', so nothing is omitted for it' : '';
    return nearest
      ? `${typed.setting} names "${typed.name}", which no record has${effect}. The nearest field is "${nearest}".`
      : [];
  });
}
