/** The part of `employee_filter` that a customer sets on the connect page. */
import type { EmployeeFilter } from './settings.js';

export const FACETS = {
  departments: 'groups.name',
  locations: 'work_location.name',
  statuses: 'employment_status',
};

/** In a choice, no values stands for all. */
export type Facets = Record<keyof typeof FACETS, string[]>;

const NAMES = Object.keys(FACETS) as (keyof Facets)[];

/** `chosen` is null for a filter that a choice cannot be added to: one of whose conditions any will do. */
export function splitFilter(filter: EmployeeFilter | null): {
  chosen: Facets | null;
  others: EmployeeFilter | null;
} {
  const conditions = filter?.conditions ?? [];
  if (filter?.logicalOperator === 'OR' && conditions.length > 1) return { chosen: null, others: filter };
  const chosen: Facets = { departments: [], locations: [], statuses: [] };
  const others = conditions.filter(({ field, operator, value }) => {
    const name = NAMES.find((facet) => FACETS[facet] === field && chosen[facet].length === 0);
    if (!name || operator !== 'IN' || !Array.isArray(value)) return true;
    chosen[name] = value.map(String);
    return false;
  });
  return { chosen, others: others.length > 0 ? { conditions: others } : null };
}

export function withChoice(filter: EmployeeFilter | null, choice: Facets): EmployeeFilter | null {
  const { chosen, others } = splitFilter(filter);
  if (!chosen) return filter;
  const own = NAMES.flatMap((name) =>
    choice[name].length > 0 ? { field: FACETS[name], operator: 'IN' as const, value: choice[name] } : [],
  );
  const conditions = [...(others?.conditions ?? []), ...own];
  return conditions.length > 0 ? { conditions } : null;
}

export function isChosen(group: Facets, choice: Facets): boolean {
  return NAMES.every(
    (name) => choice[name].length === 0 || group[name].some((value) => choice[name].includes(value)),
  );
}
