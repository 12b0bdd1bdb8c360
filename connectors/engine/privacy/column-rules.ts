/** What may be stored of a feed, whose columns a user maps or their headers suggest. */
import { findSpelling } from '../../../core/changes/spelling.js';
import type { Policy } from '../../../core/privacy/policy.js';
import { allows, isWithin, sorted, type Rule } from '../../../core/privacy/rules.js';
import { keptOf, ruleOfList } from '../../../core/privacy/unified-rules.js';
import { fieldsMadeOf } from '../../../core/unified/columns/map-row.js';
import type { ColumnMapping } from '../../../core/unified/columns/mapping.js';
import { meaningsOf, suggestColumns } from '../../../core/unified/columns/suggest.js';
import { MAPPED_LISTS, TARGETS } from '../../../core/unified/columns/targets.js';
import { essenceOf } from '../../../core/values/words.js';
import { mappingsOf } from '../unified.js';
import type { Drafting } from './drafting.js';
import { MAPPED_FIELDS } from './source-rules.js';

/** `earlier` is the last policy's `columns`. */
export function columnRules(
  { provider, unified, terms, lists }: Drafting,
  earlier: Policy['columns'],
  keys: readonly string[],
): Pick<Policy, 'headers' | 'columns'> & { rules: [string, Rule][] } {
  const [model = ''] = Object.keys(provider.models);
  // A feed that is not mapped yet must not store more than it will once it is.
  const named = MAPPED_LISTS.find((list) => terms.keep[list]);
  const mapping: ColumnMapping | undefined =
    mappingsOf(unified)[0]?.[1].columns ?? (named && { list: named });
  const columns = { ...earlier };
  for (const [target, column] of Object.entries(mapping?.fields ?? {}))
    columns[target] = sorted([...(columns[target] ?? []), column]);
  const remembered = Object.keys(columns).length > 0 ? columns : undefined;
  if (!mapping) return { rules: [], columns: remembered };

  const rule = lists[mapping.list] ?? ruleOfList(terms, mapping.list, () => []);
  const targets = sorted([...TARGETS[mapping.list].map(({ field }) => field), ...Object.keys(columns)]);
  const omitted = targets.filter((target) => {
    const made = fieldsMadeOf(mapping, target);
    const isFullName =
      target === 'display_full_name' && ['first_name', 'last_name'].some((part) => terms.omit.includes(part));
    return (
      isFullName ||
      isWithin(target, terms.omit) ||
      made.slice(0, 1).some((field) => isWithin(field, rule.omit))
    );
  });
  const kept = targets.filter((target) => fieldsMadeOf(mapping, target).some((field) => allows(rule, field)));
  const isLimited = keptOf(terms, mapping.list) !== undefined;
  const keep = [...keys, ...kept.flatMap((target) => mapping.fields?.[target] ?? []), MAPPED_FIELDS];
  const omit = omitted.flatMap((target) => columns[target] ?? []);
  const suggested = isLimited && !mapping.fields ? kept : [];
  return {
    rules: [[model, { keep: isLimited ? { '': keep } : {}, omit }]],
    headers:
      suggested.length + omitted.length > 0
        ? { list: mapping.list, keep: suggested, omit: omitted }
        : undefined,
    columns: remembered,
  };
}

/**
 * A feed's rule for a row with these columns, however they are spelt. While a unified field is omitted, a column that is
 * not among `known` may be that field under a new name, so it is stored only if it is mapped.
 */
export function ruleForColumns(
  { keep, omit }: Rule,
  { headers, columns: mapped = {} }: Policy,
  columns: string[],
  { keys, known }: { keys: readonly string[]; known?: readonly string[] },
): Rule {
  const asSpelt = (names: readonly string[]) => [
    ...names,
    ...columns.filter((column) => findSpelling(column, names)),
  ];
  const suggested = headers ? suggestColumns(headers.list, columns) : {};
  const taken = Object.entries(mapped).flatMap(([target, some]) =>
    headers?.omit.includes(target) ? [] : some,
  );
  const isSuspect = (column: string) => {
    if (!headers?.omit.length || findSpelling(column, [...taken, ...keys])) return false;
    const meanings = meaningsOf(headers.list, column);
    const last = column.slice(column.lastIndexOf('.') + 1);
    if (headers.omit.some((field) => essenceOf(field) === essenceOf(last))) return true;
    if (meanings.length > 0) return meanings.some(({ field }) => headers.omit.includes(field));
    return (
      known !== undefined && !findSpelling(column, known) && !isWithin(column, [MAPPED_FIELDS, ...known])
    );
  };
  const kept = keep[''] && [
    ...asSpelt([...keep[''], ...keys]),
    ...(headers?.keep.flatMap((field) => suggested[field] ?? []) ?? []),
  ];
  return { keep: kept ? { '': kept } : {}, omit: [...asSpelt(omit), ...columns.filter(isSuspect)] };
}
