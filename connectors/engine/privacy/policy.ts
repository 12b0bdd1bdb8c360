/** From an integration's terms, in unified names, to what may be stored of each of its provider's models. */
import { findSpelling } from '../../../core/changes/spelling.js';
import { chosenKeyFields, type IntegrationConfig } from '../../../core/integrations/config.js';
import { omitting, type Policy } from '../../../core/privacy/policy.js';
import {
  commonPaths,
  intersectRules,
  isEmptyRule,
  isWithin,
  type Rule,
} from '../../../core/privacy/rules.js';
import { termsOf, type ScopeConfig } from '../../../core/privacy/settings.js';
import { IDENTITY, keptOf, ruleOfList } from '../../../core/privacy/unified-rules.js';
import { EMPLOYEES } from '../../../core/privacy/people.js';
import { meaningsOf } from '../../../core/unified/columns/suggest.js';
import { MAPPED_LISTS } from '../../../core/unified/columns/targets.js';
import { isListName } from '../../../core/unified/model/index.js';
import { unifiedOf, type Provider } from '../provider.js';
import { mappingsOf, namesFieldOf } from '../unified.js';
import { columnRules } from './column-rules.js';
import type { Drafting } from './drafting.js';
import { keyFieldsOfModel, relationsOf } from './relations.js';
import { sourceRules } from './source-rules.js';

interface Subject {
  config: IntegrationConfig;
  scope: ScopeConfig | null;
  progress?: { policy?: Policy };
}

const MOST_REMEMBERED = 1000;
const remembered = new WeakMap<Provider, Map<string, Policy>>();

export function policyOf(provider: Provider, { config, scope, progress }: Subject): Policy {
  const terms = termsOf(config, scope);
  const unified = unifiedOf(provider, config.settings);
  const [keys, columns] = [chosenKeyFields(config), progress?.policy?.columns];
  const known = remembered.get(provider) ?? new Map<string, Policy>();
  remembered.set(provider, known);
  const name = JSON.stringify([terms, keys, unified?.version, columns]);
  const policy = known.get(name) ?? draft({ provider, unified, terms, keys, columns });
  if (known.size >= MOST_REMEMBERED) known.clear();
  known.set(name, policy);
  return policy;
}

function draft({
  keys,
  columns,
  ...given
}: Pick<Drafting, 'provider' | 'unified' | 'terms'> & {
  keys: string[];
  columns: Policy['columns'];
}): Policy {
  const { provider, unified, terms } = given;
  const omits = (list: string) => terms.omit.filter((name) => namesFieldOf(unified, list, name));
  const lists = Object.fromEntries(
    Object.keys(unified?.lists ?? {}).map((list) => [list, ruleOfList(terms, list, omits)]),
  );
  const keysOf = (model: string) => (keys.length > 0 ? keys : keyFieldsOfModel(provider, model));
  const drafting: Drafting = { ...given, lists, keysOf };

  const ofColumns = provider.unifiedFor ? columnRules(drafting, columns, keys) : undefined;
  const rules = [...(ofColumns?.rules ?? sourceRules(drafting)), ...ownRules(drafting)];
  const models: Policy['models'] = {};
  for (const [model, rule] of rules)
    if (!isEmptyRule(rule)) models[model] = intersectRules(models[model], rule);
  const masks = mappingsOf(unified).flatMap(([list]) =>
    lists[list] && !isEmptyRule(lists[list]) ? [[list, lists[list]] as const] : [],
  );
  const policy = { ...omitting(terms.omit), models };
  return {
    ...policy,
    lists: Object.fromEntries(masks),
    mapped: Object.fromEntries(Object.entries(terms.mapped).filter(([, key]) => !isOmittedKey(policy, key))),
    filter: terms.filter,
    headers: ofColumns?.headers,
    columns: ofColumns?.columns,
  };
}

/** Whether a provider's key is that of an omitted field, or another name for one, so that it must not be mapped. */
export function isOmittedKey({ omit, models }: Pick<Policy, 'omit' | 'models'>, key: string): boolean {
  const paths = [...omit, ...Object.values(models).flatMap((rule) => rule.omit)].map((path) =>
    path.replace(/^(extra|custom)_fields\./, ''),
  );
  const meanings = MAPPED_LISTS.flatMap((list) => meaningsOf(list, key).map(({ field }) => field));
  return (
    commonPaths([key], paths).length > 0 ||
    findSpelling(key, paths) !== undefined ||
    meanings.some((field) => isWithin(field, omit))
  );
}

/** For models that need no mapping: those that are unified already, and those that `keep_fields` names themselves. */
function ownRules({ provider, unified, terms, lists, keysOf }: Drafting): [string, Rule][] {
  const { copies } = relationsOf(provider, unified);
  return Object.keys(provider.models).map((model) => {
    const fields = terms.keep[model];
    if (unified?.lists[model] !== 'verbatim') {
      const isOwn = fields && !isListName(model) && !unified?.lists[model];
      return [model, { keep: isOwn ? { '': [...keysOf(model), ...fields] } : {}, omit: [] }];
    }
    const { keep = {}, omit = [] } = lists[model] ?? {};
    // A manager may be outside the filter, which the report's page does not tell.
    const others = terms.filter
      ? copies.filter(
          (copy) => copy.model === model && copy.of === EMPLOYEES && /^(manager|reviewer)$/.test(copy.path),
        )
      : [];
    const own = keptOf(terms, model) && { '': [...keysOf(model), ...(keep[''] ?? [])] };
    return [
      model,
      intersectRules(
        { keep: { ...keep, ...own }, omit },
        ...others.map(({ path }) => ({ keep: { [path]: IDENTITY.slice(0, 1) }, omit: [] })),
      ),
    ];
  });
}
