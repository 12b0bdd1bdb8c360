import { canonicalText } from '../changes/equality.js';
import type { Json } from '../json.js';
import type { MappedList } from '../unified/columns/targets.js';
import { intersectRules, isEmptyRule, sorted, type Rule } from './rules.js';
import type { EmployeeFilter } from './settings.js';

/** What an integration may store: its terms, worked out for its provider. */
export interface Policy {
  /** The names in `omit_fields`, which apply to every model as they are. */
  omit: string[];
  models: Record<string, Rule>;
  /** What the mapped lists may show. A kept field's source can make other fields too. */
  lists: Record<string, Rule>;
  /** As in `Terms`. */
  mapped: Record<string, string>;
  filter: EmployeeFilter | null;
  /** For a feed, whose next file may name a column otherwise: the fields for which a header is looked up. */
  headers?: { list: MappedList; keep: string[]; omit: string[] };
  /** For a feed: each column that a mapping has ever taken for a field. */
  columns?: Record<string, string[]>;
}

export const omitting = (names: readonly string[]): Policy => ({
  omit: sorted(names),
  models: {},
  lists: {},
  mapped: {},
  filter: null,
});

export function ruleOf({ omit, models }: Policy, model: string): Rule {
  return intersectRules({ keep: {}, omit }, models[model]);
}

/** Whether there is anything that must not be stored. */
export function withholds({ omit, models, filter }: Policy): boolean {
  return omit.length + Object.keys(models).length > 0 || filter !== null;
}

/** The fields that both allow. The rest is the later one's. */
export function intersectPolicies(earlier: Policy, later: Policy): Policy {
  function intersect(a: Record<string, Rule>, b: Record<string, Rule>) {
    const rules = Object.keys({ ...a, ...b }).map(
      (name) => [name, intersectRules(a[name], b[name])] as const,
    );
    return Object.fromEntries(rules.filter(([, rule]) => !isEmptyRule(rule)));
  }
  const headers = later.headers ?? earlier.headers;
  const [before, after] = [earlier.headers, later.headers];
  return {
    ...later,
    omit: sorted([...earlier.omit, ...later.omit]),
    models: intersect(earlier.models, later.models),
    lists: intersect(earlier.lists, later.lists),
    mapped: Object.fromEntries(
      Object.entries(later.mapped).filter(([key, from]) => earlier.mapped[key] === from),
    ),
    headers: headers && {
      list: headers.list,
      keep: headers.keep.filter((field) => before?.keep.includes(field) ?? true),
      omit: sorted([...(before?.omit ?? []), ...(after?.omit ?? [])]),
    },
  };
}

export const areSame = (a: unknown, b: unknown) =>
  canonicalText(JSON.parse(JSON.stringify([a])) as Json) ===
  canonicalText(JSON.parse(JSON.stringify([b])) as Json);

/** Whether `a` allows a field that `b` does not. */
export function allowsMore(a: Policy, b: Policy): boolean {
  return !areSame(intersectPolicies(b, a), intersectPolicies(a, a));
}
