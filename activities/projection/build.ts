/** The one place where unified records are made. It only reads, so the next can be built while the last are saved. */
import { Joins } from '../../connectors/engine/mapping/joins.js';
import { mapRow } from '../../connectors/engine/mapping/map-row.js';
import { withFieldMappings } from '../../connectors/engine/privacy/field-mappings.js';
import { keyFieldsOfModel, relationsOf } from '../../connectors/engine/privacy/relations.js';
import { maskFor } from '../../connectors/engine/privacy/sieves.js';
import { unifiedIds, type Join, type Mapping, type View } from '../../connectors/engine/unified.js';
import { idOfKey } from '../../core/changes/former-reading.js';
import { factsOf, UNLISTED, type Facts } from '../../core/employees/facts.js';
import { chosenKeyFields } from '../../core/integrations/config.js';
import type { JsonObject } from '../../core/json.js';
import { EMPLOYEES } from '../../core/privacy/people.js';
import type { JoinedRecord, MirrorReader } from '../../core/projection/mirror.js';
import { isFact, type Cause } from '../../core/projection/tasks.js';
import type { Queryable } from '../../store/database.js';
import { encodeJson } from '../../store/storable.js';
import { readEves } from '../../store/sync/next-changes.js';
import type { CountedWarnings } from '../../store/sync/runs.js';
import type { UnifiedRecord } from '../../store/sync/unified.js';
import { BasisView } from './basis.js';
import { todayOf, type Projection } from './projection.js';

type List = [name: string, mapping: Mapping];

export interface BuildOrder {
  list: List;
  cause: Cause;
  /** Of the list's own model. */
  sources: JoinedRecord[];
  /** Whether a record that refers to something unknown of this model is to wait for a fetch. */
  waitsFor?: (model: string) => boolean;
}

export interface Built extends Pick<BuildOrder, 'list' | 'cause'> {
  /** An employee comes with their `facts`, which spares parsing `json` again. */
  records: (UnifiedRecord & { facts?: Facts })[];
  /** The unified ids of the records that do not belong in the list, or that are deleted and no longer fit. */
  gone: string[];
  /** The unified ids of live records that do not fit the mapping. They stay as they were. */
  unfit: string[];
  /** The provider's ids of the records that were not built, and the models that they wait for. */
  waiting: { ids: string[]; models: string[] };
  warnings: string[];
  /** The warnings that many records may share. */
  counted: CountedWarnings;
}

export async function build(
  db: Queryable,
  mirror: MirrorReader,
  projection: Projection,
  { list, cause, sources, waitsFor }: BuildOrder,
): Promise<Built> {
  const [name, { view }] = list;
  const { integration, provider, state } = projection;
  const built: Built = {
    list,
    cause,
    records: [],
    gone: [],
    unfit: [],
    waiting: { ids: [], models: [] },
    warnings: [],
    counted: new Map(),
  };
  const basis = state.models[view.model]?.basis;
  if (!basis) return built;

  const idOf = unifiedIds(integration.id);
  const mapping = withFieldMappings(provider, name, list[1], basis.policy.mapped);
  const mask = maskFor(basis.policy, name);
  const within = new BasisView(basis, projection, mirror);
  const joins = new Joins(
    within,
    (view, join) => basis.models.includes(join.view.model) && mustExist(projection, view, join),
  );
  const visible = within.limit(view.model, sources);
  const rows = await joins.rowsOf(mapping.view, visible);
  const today = todayOf(projection);
  // A silent build stops short of a date that has yet to be reported.
  const isOverdue = !isFact(cause) && projection.nextChangeOn !== null && projection.nextChangeOn <= today;
  const key = { integrationId: integration.id, model: name };
  const eves = isOverdue
    ? await readEves(
        db,
        key,
        sources.map(({ id }) => idOf(name, id)),
        today,
      )
    : undefined;

  function warn(warning: string, about: string): void {
    const topic = `${name} ${about}`;
    const { first = `${mapping.view.model}: ${warning}`, count = 0 } = built.counted.get(topic) ?? {};
    built.counted.set(topic, { first, count: count + 1 });
  }
  const formerKeys = projection.models.find(({ model }) => model === view.model)?.formerKeys;
  const toId = formerKeys && ((given: string) => idOfKey(given, formerKeys));
  const awaited = new Set<string>();
  for (const { id: sourceId, deleted_at: deletedAt } of visible) {
    const id = idOf(name, sourceId);
    const row = rows.get(sourceId);
    const unknown = (deletedAt === null && joins.unknown.get(row)) || [];
    const toFetch = unknown.filter(({ model }) => waitsFor?.(model));
    if (toFetch.length > 0) {
      built.waiting.ids.push(sourceId);
      for (const { model } of toFetch) awaited.add(model);
      continue;
    }
    const source = { id: sourceId, idOf, today: eves?.get(id) ?? today, warn: deletedAt ? undefined : warn };
    const mapped = mapRow(mapping, row, { ...source, idOfKey: toId });
    if (mapped.kind === 'record') {
      const fields = mask(mapped.fields as JsonObject);
      const json = withId(encodeJson(fields).storable, id);
      const facts = name !== EMPLOYEES ? undefined : deletedAt ? UNLISTED : factsOf(fields);
      const nextChange =
        mapped.nextChangeOn && !deletedAt ? { on: mapped.nextChangeOn, sourceId } : undefined;
      built.records.push({ id, json, deletedAt, nextChange, facts });
      for (const { model, id } of unknown)
        warn(
          `${sourceId} refers to ${id} of ${model}, which could not be fetched, so what comes from it is empty.`,
          model,
        );
    } else if (mapped.kind === 'left out' || deletedAt) built.gone.push(id);
    else {
      built.unfit.push(id);
      built.warnings.push(
        `${mapping.view.model}: ${sourceId} is mirrored, but does not fit the mapping to ${name}.`,
      );
    }
  }
  built.waiting.models = [...awaited];
  return built;
}

/** A join by a record's own key looks for further details, which many lack. A person may be left out, and an optional model refused. */
function mustExist(
  { provider, integration, models, unified }: Projection,
  view: View,
  { field, view: joined }: Join,
): boolean {
  const keyFields = keyFieldsOfModel(provider, view.model);
  if ([...keyFields, ...chosenKeyFields(integration.config)].includes(field)) return false;
  const isScreened = integration.config.employee_filter !== null || integration.progress.hasErasedPeople;
  if (isScreened && relationsOf(provider, unified).people.some(({ model }) => model === joined.model))
    return false;
  const wasListed = models.some(
    ({ model, fullySyncedAt }) => model === joined.model && fullySyncedAt !== null,
  );
  return wasListed || !provider?.models[joined.model]?.isOptional;
}

/** Copying a large object to add one field costs as much as writing its JSON. In `jsonb`, the last of a key wins. */
function withId(json: string, id: string): string {
  return `${json.slice(0, -1)}${json === '{}' ? '' : ','}"id":"${id}"}`;
}
