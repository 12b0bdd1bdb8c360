/** Who would join, change and leave if a file were synced. It goes by the sync's own intake, and stores nothing. */
import { createHash } from 'node:crypto';
import { mirrorInMemory } from '../../../connectors/engine/mapping/joins.js';
import type { Intake } from '../../../connectors/engine/privacy/intake.js';
import { MAPPED_FIELDS } from '../../../connectors/engine/privacy/source-rules.js';
import { withoutOneSidedBlanks } from '../../../core/changes/blank-fields.js';
import { comparisonRules } from '../../../core/changes/difference.js';
import { areEqual } from '../../../core/changes/equality.js';
import { idKeyOf } from '../../../core/changes/former-reading.js';
import { isMadeId, keyText } from '../../../core/changes/keys.js';
import { matchRecords } from '../../../core/changes/matching/match-records.js';
import { TooAlikeError } from '../../../core/changes/matching/work-limit.js';
import { findSpelling } from '../../../core/changes/spelling.js';
import type { IntegrationConfig } from '../../../core/integrations/config.js';
import { isJsonObject, stringifyJson, type JsonObject } from '../../../core/json.js';
import { partsOf, type Rows } from '../../../core/parts.js';
import { convertRow } from '../../../core/unified/columns/map-row.js';
import type { ColumnMapping } from '../../../core/unified/columns/mapping.js';
import { CUSTOM, TARGETS } from '../../../core/unified/columns/targets.js';
import type { Queryable } from '../../../store/database.js';
import type { ModelKey } from '../../../store/sync/model-states.js';
import { readHashes, readRecords, recordIdOf } from '../../../store/sync/records.js';

export interface Person {
  /** Empty for a row without one. */
  key: string;
  name: string;
  /** Of a change: the unified fields, or the columns of a feed that has no mapping. Never their values. */
  fields?: string[];
}

interface Outcome extends Person {
  /** How the name compares with the stored one. Absent for someone who joins. */
  likeness?: 'same' | 'similar' | 'other';
  differsElsewhere?: boolean;
}

export interface Comparison {
  joins: Person[];
  changes: Person[];
  stays: number;
  /** How many change only in stored columns that fill no field. */
  elsewhere: number;
  /** The ids of the records that would go, and the first of them. */
  leaves: { ids: string[]; first: Person[] };
  live: number;
  /** How many the file has under both their stored key and their stored name. */
  recognized: number;
  /** How many keys now have a wholly different name. */
  swapped: number;
  repeated: string[];
  keyless: number;
  /** Rows that the filter turns down, or that are of someone who was erased. */
  notShared: number;
  /** Of the rows and of all of this. */
  digest: string;
}

export interface Comparing {
  db: Queryable;
  /** Absent if there is no integration yet. */
  mirror?: ModelKey;
  intake: Intake;
  config: IntegrationConfig;
  mappings: Record<'before' | 'after', ColumnMapping | undefined>;
}

export const MOST_NAMED = 20;
/** Matching by content happens in this process, whose event loop all customers share. */
const MOST_KEYLESS = 2000;

function valuesOf(row: JsonObject, mapping: ColumnMapping | undefined): JsonObject {
  if (!mapping) return row;
  const custom = Object.entries(isJsonObject(row[MAPPED_FIELDS]) ? row[MAPPED_FIELDS] : {});
  return Object.fromEntries([
    ...Object.entries(convertRow(mapping, row)).map(([field, { value }]) => [field, value] as const),
    ...custom.map(([key, value]) => [CUSTOM + key, value] as const),
  ]);
}

function nameIn({ display_full_name: full, first_name, last_name, name, work_email }: JsonObject): string {
  const names = [full, `${keyText(first_name)} ${keyText(last_name)}`, name, work_email].map(keyText);
  return (names.find(Boolean) ?? '').slice(0, 100);
}

function likenessOf(before: string, after: string): Outcome['likeness'] {
  if (before === after) return 'same';
  const [was = [], is = []] = [before, after].map((name) => name.toLowerCase().split(/[\s,]+/));
  return !before || !after || was.some((word) => is.includes(word)) ? 'similar' : 'other';
}

function changedFields(before: JsonObject, after: JsonObject): string[] {
  const [old, current] = [Object.keys(before), Object.keys(after)];
  const names = [...current, ...old.filter((name) => !findSpelling(name, current))];
  const blanked = (value: JsonObject[string] | undefined) => (value === '' ? null : (value ?? null));
  return names.filter(
    (name) => !areEqual(blanked(before[findSpelling(name, old) ?? name]), blanked(after[name])),
  );
}

/** The row without the columns that fill a field, or did. */
function unmappedOf(row: JsonObject, mapped: string[]): JsonObject {
  const isMapped = (name: string) => name === MAPPED_FIELDS || findSpelling(name, mapped) !== undefined;
  return Object.fromEntries(Object.entries(row).filter(([name]) => !isMapped(name)));
}

/** Undefined if rows without a key are too many, or too alike, to be matched. */
export async function compareFile(
  file: Rows,
  keys: string[],
  comparing: Comparing,
): Promise<Comparison | undefined> {
  const { db, mirror, intake, mappings } = comparing;
  const hash = createHash('sha256');
  const order = mappings.after ? TARGETS[mappings.after.list].map(({ field }) => field) : [];
  const accounted = [
    ...keys,
    ...comparing.config.ignore_fields,
    ...Object.values(mappings.after?.fields ?? {}),
  ];
  const outcomes = new Map<string, Outcome>();
  const repeated = new Set<string>();
  const waiting: JsonObject[] = [];
  let [keyless, notShared] = [0, 0];

  const live: string[] = [];
  for await (const { id } of mirror ? readHashes(db, mirror) : []) live.push(id);
  const made = live.filter(isMadeId);
  async function readLive(ids: string[]) {
    const records = mirror ? [...(await readRecords(db, mirror, ids)).values()] : [];
    return new Map(records.flatMap(({ id, data, deleted_at }) => (deleted_at ? [] : [[id, data] as const])));
  }
  function judge(key: string, row: JsonObject, stored?: JsonObject): Outcome {
    const person = { key, name: nameIn(valuesOf(row, mappings.after)) };
    if (!stored) return person;
    const next = intake.stored(row);
    const [before, after] = [valuesOf(stored, mappings.before), valuesOf(next, mappings.after)];
    // A mapping without `fields` goes by the stored row's own columns.
    const read = Object.values(mappings.before ? convertRow(mappings.before, stored) : {});
    const mapped = [...accounted, ...read.map(({ column }) => column)];
    return {
      ...person,
      fields: changedFields(before, after).sort((a, b) => order.indexOf(a) - order.indexOf(b)),
      likeness: likenessOf(nameIn(before), nameIn(after)),
      differsElsewhere: changedFields(unmappedOf(stored, mapped), unmappedOf(next, mapped)).length > 0,
    };
  }

  for await (const part of partsOf(file)) {
    hash.update(stringifyJson(part));
    const rows = part.filter(isJsonObject).map((data, at) => {
      const key = idKeyOf(data, keys, intake.options.formerKeys);
      return { id: String(at), data, key: key === undefined ? '' : recordIdOf(key) };
    });
    const present = rows.filter(({ key, data }) => !intake.erasureOf({ id: key, data }));
    const passing = await intake.passingFilter(present, mirrorInMemory(new Map()), Date.now());
    const shared = present.filter(({ id }) => passing.has(id));
    notShared += rows.length - shared.length;
    const stored = await readLive(shared.flatMap(({ key }) => key || []));
    for (const { key, data } of shared) {
      if (outcomes.has(key)) repeated.add(key);
      if (key) outcomes.set(key, judge(key, data, stored.get(key)));
      else keyless++;
      if (!key && made.length === 0) outcomes.set(`\0${keyless}`, judge('', data));
      else if (!key && waiting.push(data) + made.length > 2 * MOST_KEYLESS) return undefined;
    }
  }

  const candidates = waiting.length > 0 ? [...(await readLive(made))] : [];
  const pairs = pairByContent(
    candidates.map(([, data]) => data),
    waiting,
    comparing,
  );
  if (!pairs) return undefined;
  waiting.forEach((row, at) => {
    const [id = `\0${at}`, stored] = candidates[pairs.get(at) ?? -1] ?? [];
    outcomes.set(id, judge('', row, stored));
  });

  const ids = live.filter((id) => !outcomes.has(id));
  const first = [...(await readLive(ids.slice(0, MOST_NAMED)))].map(([id, data]) => ({
    key: isMadeId(id) ? '' : id,
    name: nameIn(valuesOf(data, mappings.before)),
  }));
  const all = [...outcomes.values()];
  const changes = all.filter(({ fields }) => fields?.length);
  const joins = all.filter(({ likeness }) => !likeness);
  const elsewhere = all.filter(({ fields, differsElsewhere }) => differsElsewhere && !fields?.length).length;
  return {
    joins,
    changes,
    stays: all.length - joins.length - changes.length - elsewhere,
    elsewhere,
    leaves: { ids, first },
    live: live.length,
    recognized: all.filter(({ likeness }) => likeness === 'same').length,
    swapped: all.filter(({ likeness }) => likeness === 'other').length,
    repeated: [...repeated],
    keyless,
    notShared,
    digest: hash.update(JSON.stringify([all, ids])).digest('hex'),
  };
}

/** For each row's index, that of the stored record which it is. */
function pairByContent(stored: JsonObject[], rows: JsonObject[], { intake, config }: Comparing) {
  const pairs = new Map<number, number>();
  if (stored.length === 0) return pairs;
  const [before, after] = withoutOneSidedBlanks(
    stored,
    rows.map((row) => intake.stored(row)),
  );
  try {
    const { changed } = matchRecords(before, after, {
      rules: comparisonRules(config.ignore_fields, config.set_fields),
      onUnchanged: (from, to) => pairs.set(to, from),
    });
    for (const [from, to] of changed) pairs.set(to, from);
    return pairs;
  } catch (error) {
    if (error instanceof TooAlikeError) return undefined;
    throw error;
  }
}
