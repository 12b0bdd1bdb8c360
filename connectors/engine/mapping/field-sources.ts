/**
 * Which source fields each unified field is made of. A mapping is any function, so this is found by experiment: build
 * some records, change one source field, build them again, and see what differs.
 */
import { setImmediate } from 'node:timers/promises';
import {
  FieldPaths,
  headOf,
  leafPathsOf,
  valuesAt,
  withoutPaths,
} from '../../../core/changes/field-paths.js';
import { parseJson, stringifyJson, type JsonObject } from '../../../core/json.js';
import type { JoinedRecord, MirrorReader } from '../../../core/projection/mirror.js';
import { unifiedIds, viewsIn, type Mapping } from '../unified.js';
import { Joins, mirrorInMemory } from './joins.js';
import { mapRow } from './map-row.js';
import { alteredAt, exampleOf, filledWith } from './variations.js';

export interface SourceField {
  model: string;
  /** A dotted path, in which arrays take no step. */
  field: string;
}

/** By model. */
type Sample = ReadonlyMap<string, JoinedRecord[]>;

/** By the unified field's dotted path. It can miss a branch of the mapping that none of `sources` comes near. */
export async function traceFieldSources(
  mirror: MirrorReader,
  mapping: Mapping,
  sources: JoinedRecord[],
): Promise<Record<string, SourceField[]>> {
  const views = viewsIn(mapping.view);
  const real = await sampleFor(mirror, mapping, sources);
  const joinFields = views.flatMap(({ joins }) => Object.values(joins).map(({ field }) => field));
  // A field that is empty in every record has an effect only once it has a value.
  const filled = views.reduce((sample, { model, schema }) => {
    const example = exampleOf(schema);
    return edited(sample, model, (data) => filledWith(data, example));
  }, real);

  const ids = sources.map(({ id }) => id);
  const buildFrom = (sample: Sample) => buildAll(mapping, sample, ids);
  const [fromReal, fromFilled] = [await buildFrom(real), await buildFrom(filled)];
  const found = new Map<string, SourceField[]>();
  for (const [model, records] of filled) {
    const own = views.filter((view) => view.model === model);
    const heads = new Set([...own.flatMap(({ fields }) => fields), ...joinFields].map(headOf));
    const paths = leafPathsOf(records.map(({ data }) => data)).filter(
      (path) => heads.has(headOf(path)) || own.some(({ readsAnyField }) => readsAnyField),
    );
    const without = (sample: Sample, some: string[]) => {
      const dropped = new FieldPaths(some);
      return edited(sample, model, (data) => withoutPaths(data, dropped));
    };
    // A fallback shows only in the absence of the fields that go before it.
    const optional: string[] = [];
    for (const path of paths) {
      const isNeeded = joinFields.includes(path) || /(^|\.)id$|Id$/.test(path);
      if (!isNeeded && !paths.some((other) => other.startsWith(`${path}.`))) optional.push(path);
    }
    const fromBare = await buildFrom(without(filled, optional));

    for (const field of paths) {
      const altered = edited(filled, model, (data) => alteredAt(data, field));
      const alone = without(
        filled,
        optional.filter((other) => other !== field),
      );
      const affected = new Set([
        ...differingPaths(fromReal, await buildFrom(without(real, [field]))),
        ...differingPaths(fromFilled, await buildFrom(altered)),
        ...differingPaths(fromBare, await buildFrom(alone)),
      ]);
      for (const path of affected) found.set(path, [...(found.get(path) ?? []), { model, field }]);
    }
  }
  return Object.fromEntries([...found].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The sources, and all the records that are joined to them. */
async function sampleFor(mirror: MirrorReader, { view }: Mapping, sources: JoinedRecord[]): Promise<Sample> {
  const seen = new Map<string, Map<string, JoinedRecord>>();
  function keep(model: string, records: JoinedRecord[]): JoinedRecord[] {
    const kept = seen.get(model) ?? new Map<string, JoinedRecord>();
    for (const record of records) kept.set(record.id, record);
    seen.set(model, kept);
    return records;
  }
  const recording: MirrorReader = {
    ...mirror,
    read: async (model, ids) => keep(model, await mirror.read(model, ids)),
    readAll: async (model) => keep(model, await mirror.readAll(model)),
  };
  await new Joins(recording).rowsOf(view, keep(view.model, sources));
  return new Map([...seen].map(([model, records]) => [model, [...records.values()]]));
}

function edited(sample: Sample, model: string, edit: (data: JsonObject) => JsonObject): Sample {
  const records = sample.get(model)?.map((record) => ({ ...record, data: edit(record.data) })) ?? [];
  return new Map(sample).set(model, records);
}

/** Each record's JSON, or undefined if it is left out or does not fit. */
async function buildAll(mapping: Mapping, sample: Sample, ids: string[]): Promise<(string | undefined)[]> {
  await setImmediate();
  const mirror = mirrorInMemory(sample);
  const rows = await new Joins(mirror).rowsOf(mapping.view, await mirror.read(mapping.view.model, ids));
  const today = new Date().toISOString().slice(0, 10);
  return ids.map((id) => {
    const mapped = mapRow(mapping, rows.get(id), { id, idOf: unifiedIds(''), today });
    return mapped.kind === 'record' ? stringifyJson(mapped.fields) : undefined;
  });
}

function differingPaths(before: (string | undefined)[], after: (string | undefined)[]): string[] {
  return before.flatMap((text, index) => {
    const other = after[index];
    if (!text || !other || text === other) return [];
    const versions = [parseJson(text), parseJson(other)] as JsonObject[];
    const paths = leafPathsOf(versions);
    const valuesOf = (version: JsonObject, path: string) =>
      stringifyJson(
        valuesAt(version, path)
          .flat()
          .filter((value) => value !== null),
      );
    return paths.filter(
      (path) =>
        !paths.some((longer) => longer.startsWith(`${path}.`)) &&
        new Set(versions.map((version) => valuesOf(version, path))).size > 1,
    );
  });
}
