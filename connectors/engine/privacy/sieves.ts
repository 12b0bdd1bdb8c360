import { FieldPaths, leafPathsOf } from '../../../core/changes/field-paths.js';
import { isJsonObject, type Json, type JsonObject } from '../../../core/json.js';
import { ruleOf, type Policy } from '../../../core/privacy/policy.js';
import { editAt, isEmptyRule, NO_RULE, sieveOf, type Rule, type Sieve } from '../../../core/privacy/rules.js';
import { isListName, UNIFIED_LISTS } from '../../../core/unified/model/index.js';
import { withBlanks } from '../../../core/unified/model/inspect.js';
import { sourcesOf } from '../mapping/field-sources.js';
import type { Provider } from '../provider.js';
import { mappingsOf, modelsBehind, type Unified } from '../unified.js';
import { ruleForColumns } from './column-rules.js';

const MOST_SHAPES = 100;

export interface ColumnContext {
  keys?: readonly string[];
  /** The columns that the feed had when it was first read. */
  known?: readonly string[];
}

/** The rule for each record of a model. A snapshot's follows the record's own columns. */
export function rulesFor(
  provider: Provider | undefined,
  policy: Policy,
  model: string,
  { keys = [], known }: ColumnContext = {},
): (record: JsonObject) => { rule: Rule; sieve: Sieve } {
  const rule = ruleOf(policy, model);
  const plain = { rule, sieve: sieveOf(rule) };
  if (!provider?.models[model]?.isSnapshot || (isEmptyRule(rule) && !policy.headers)) return () => plain;
  const byShape = new Map<string, typeof plain>();
  return (record) => {
    const columns = leafPathsOf([record]);
    const shape = columns.join('\n');
    let found = byShape.get(shape);
    if (!found) {
      const own = ruleForColumns(rule, policy, columns, { keys, known });
      found = { rule: own, sieve: sieveOf(own) };
      if (byShape.size < MOST_SHAPES) byShape.set(shape, found);
    }
    return found;
  };
}

/** Takes out of a model's records what the policy does not let be stored. */
export function sieveFor(...given: Parameters<typeof rulesFor>): Sieve {
  const ruleFor = rulesFor(...given);
  return (record) => ruleFor(record).sieve(record);
}

/** Blanks what a mapped list may not show. */
export function maskFor(policy: Policy, list: string): Sieve {
  const rule = policy.lists[list];
  if (!rule) return (record) => record;
  const sieve = sieveOf(rule);
  return (record) =>
    isListName(list) ? (withBlanks(UNIFIED_LISTS[list], sieve(record)) as JsonObject) : sieve(record);
}

/** A view may require a field that is not stored. It gets a made-up value, whose effects the list's mask hides. */
export function placeholdersFor(unified: Unified | undefined, policy: Policy, model: string): Sieve {
  const { keep, omit } = policy.models[model] ?? NO_RULE;
  if (!('' in keep) && omit.length === 0) return (record) => record;
  const readers = mappingsOf(unified).filter(
    ([list, { columns }]) => !columns && policy.lists[list] && modelsBehind(unified, list).includes(model),
  );
  const sieve = sieveOf({ keep, omit });
  const missing = readers
    .flatMap(([, mapping]) => sourcesOf(mapping) ?? [])
    .filter(
      ({ model: from, field, placeholder }) =>
        from === model && placeholder !== undefined && leafPathsOf([sieve({ [field]: true })]).length === 0,
    );
  return (record) =>
    missing.reduce(
      (data, { field, placeholder = null }) => withDefault(data, field.split('.'), placeholder) as JsonObject,
      record,
    );
}

function withDefault(value: Json | undefined, [step, ...rest]: string[], placeholder: Json): Json {
  if (step === undefined) return value ?? placeholder;
  return editAt(value ?? {}, new FieldPaths(), (parent) =>
    isJsonObject(parent) ? { ...parent, [step]: withDefault(parent[step], rest, placeholder) } : parent,
  );
}
