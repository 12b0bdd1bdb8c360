/** What a unified record's history may keep, once some of its sources are erased. */
import { mapAlone } from '../../connectors/engine/mapping/map-row.js';
import { withFieldMappings, withoutMapped } from '../../connectors/engine/privacy/field-mappings.js';
import { maskFor } from '../../connectors/engine/privacy/sieves.js';
import { viewsIn, type Mapping } from '../../connectors/engine/unified.js';
import { versionsOf, type Difference } from '../../core/changes/difference.js';
import { headOf, leafPathsOf, valuesAt } from '../../core/changes/field-paths.js';
import { withoutWhatMayBeOmitted } from '../../core/changes/omit.js';
import type { Integration } from '../../core/integrations/integration.js';
import { isJsonObject, stringifyJson, type Json, type JsonObject } from '../../core/json.js';
import { policyIn } from '../../core/privacy/adopt.js';
import { IDENTITY, isFieldOf } from '../../core/privacy/unified-rules.js';
import type { Projection } from '../projection/projection.js';

export interface Rebuilt {
  /** The unified record before and after its sources were erased. */
  before?: JsonObject;
  after?: JsonObject;
  /** What is left of its source, and of that one's history. */
  source?: JsonObject;
  sourceHistory: Difference[];
}

/** Whether a mapping reads a field that is omitted, and that no earlier erasure has dealt with by its own name. */
function losesSources({ view }: Mapping, integration: Integration): boolean {
  const { omit, models } = policyIn(integration);
  const { erasedFields = [], narrowed = [] } = integration.progress;
  const isOwed = (path: string) =>
    !erasedFields.some(
      (name) => path === name || (path.endsWith(`.${name}`) && !path.startsWith('extra_fields.')),
    );
  const mayBeOwed = narrowed.includes('omit_fields') || omit.some(isOwed);
  if (!mayBeOwed) return false;
  return viewsIn(view).some(({ model, fields, joins }) => {
    const omitted = [...omit, ...(models[model]?.omit ?? [])].filter(isOwed).map(headOf);
    return [...fields, ...Object.values(joins).map(({ field }) => field)].some((field) =>
      omitted.includes(headOf(field)),
    );
  });
}

/** Returns, for each record, what to make of an older version of it. */
export function historyEraser(
  { integration, provider }: Projection,
  list: string,
  given: Mapping,
): (record: Rebuilt) => (older: JsonObject) => JsonObject {
  const policy = policyIn(integration);
  const mapping = withFieldMappings(provider, list, given, policy.mapped);
  const stale = isFieldOf(list, 'custom_fields') ? (integration.progress.staleMappings ?? []) : [];
  const [byPolicy, byMappings] = [maskFor(policy, list), withoutMapped(stale)];
  const mask = (record: JsonObject) => byPolicy(byMappings(record));
  const isGuessed = mapping.columns !== undefined || losesSources(given, integration);
  return ({ before, after, source, sourceHistory }) => {
    if (!isGuessed) return mask;
    if (!mapping.columns)
      return (older) =>
        mask({
          ...(withoutWhatMayBeOmitted(older, before, after) as JsonObject),
          ...(older.changed_at && { changed_at: older.changed_at }),
        });
    // An earlier mapping may have filled any field from a column that is gone, so a value stays only if it can be made again.
    const versions = [source ?? {}, ...sourceHistory.flatMap(versionsOf)].map(
      (row) => mapAlone(mapping, row) ?? {},
    );
    const possible = new Set(
      [after ?? {}, ...versions].flatMap((record) =>
        leafPathsOf([record]).flatMap((path) =>
          valuesAt(record, path)
            .flat()
            .map((value) => `${path} ${stringifyJson(value)}`),
        ),
      ),
    );
    return (older) => mask(onlyPossible(older, '', possible) as JsonObject);
  };
}

function onlyPossible(value: Json, path: string, possible: ReadonlySet<string>): Json {
  if (Array.isArray(value)) return value.map((item) => onlyPossible(item, path, possible));
  if (!isJsonObject(value))
    return (IDENTITY.includes(path.slice(path.lastIndexOf('.') + 1)) && !path.endsWith('.remote_id')) ||
      possible.has(`${path} ${stringifyJson(value)}`)
      ? value
      : null;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [
      name,
      onlyPossible(inner, path ? `${path}.${name}` : name, possible),
    ]),
  );
}
