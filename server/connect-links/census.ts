/** How many employees a customer has in each department, location and status. It stores nothing. */
import { RateLimitWait } from '../../connectors/engine/errors.js';
import { mirrorInMemory } from '../../connectors/engine/mapping/joins.js';
import { Intake } from '../../connectors/engine/privacy/intake.js';
import { policyOf } from '../../connectors/engine/privacy/policy.js';
import { keyFieldsOfModel } from '../../connectors/engine/privacy/relations.js';
import { filterSources } from '../../connectors/engine/privacy/source-rules.js';
import { unifiedOf } from '../../connectors/engine/provider.js';
import { readLive, readParts } from '../../connectors/engine/read-live.js';
import { modelOfList } from '../../connectors/engine/unified.js';
import { valuesAt } from '../../core/changes/field-paths.js';
import { keyOf } from '../../core/changes/keys.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { Rows } from '../../core/parts.js';
import { FACETS, splitFilter, type Facets } from '../../core/privacy/facets.js';
import { EMPLOYEES, matchingEmployees } from '../../core/privacy/people.js';
import type { JoinedRecord } from '../../core/projection/mirror.js';
import { readSuppressions } from '../../store/privacy/person-erasures.js';
import type { ServerDependencies } from '../dependencies.js';
import { openProvider } from '../provider-access.js';
import { ENOUGH_MS } from './limits.js';

export interface Census {
  /** Those who are alike in all three, among the employees whom the filter's other conditions let in. */
  groups: (Facets & { count: number })[];
  total: number;
  /** False if there were more than could be read in time. */
  isComplete: boolean;
}

export async function takeCensus(
  deps: ServerDependencies,
  integration: Integration,
  file?: Rows,
): Promise<Census> {
  const opened = openProvider(deps, integration);
  const { provider } = opened;
  const unified = unifiedOf(provider, integration.config.settings);
  const model = modelOfList(unified, EMPLOYEES) ?? '';
  const { others } = splitFilter(integration.config.employee_filter);
  const asked = {
    conditions: [
      ...(others?.conditions ?? []),
      ...Object.values(FACETS).map((field) => ({ field, operator: 'IS_NULL' as const })),
    ],
  };
  const config = { ...integration.config, keep_fields: { [EMPLOYEES]: [] }, employee_filter: asked };
  const intake = new Intake(
    provider,
    {
      id: integration.id,
      config,
      progress: { ...integration.progress, policy: policyOf(provider, { config, scope: null }) },
    },
    model,
    { suppressions: await readSuppressions(deps.db, deps.vault, integration.id) },
  );

  const groups = new Map<string, Census['groups'][number]>();
  const seen = new Set<string>();
  const stopAt = Date.now() + ENOUGH_MS;
  let isComplete = false;
  try {
    const joined = new Map<string, JoinedRecord[]>();
    for (const { via, model: other } of filterSources(unified, asked)) {
      if (via.length === 0 || joined.has(other) || !integration.config.models.includes(other)) continue;
      const records: JoinedRecord[] = [];
      for await (const { rows } of readLive(opened, other))
        records.push(
          ...rows.map((data) => ({
            id: keyOf(data, keyFieldsOfModel(provider, other)) ?? '',
            data,
            deleted_at: null,
          })),
        );
      joined.set(other, records);
    }
    const pages = file
      ? readParts(file)
      : readLive(opened, model, { wants: intake.wants, mappedKeys: intake.mappedKeys });
    for await (const { rows, isLast } of pages) {
      const keyed = rows.map((data, at) => ({
        id:
          keyOf(data, intake.keys.length > 0 ? intake.keys : keyFieldsOfModel(provider, model)) ??
          `row ${seen.size + at}`,
        data,
      }));
      const fresh = keyed.filter((row) => !intake.erasureOf(row) && seen.size < seen.add(row.id).size);
      const employees = [...(await intake.employeesOf(fresh, mirrorInMemory(joined), Date.now())).values()];
      for (const employee of others ? matchingEmployees(others, employees, Date.now()) : employees) {
        const valuesOf = (path: string) =>
          valuesAt(employee, path).filter((value) => typeof value === 'string');
        const facets = {
          departments: valuesOf(FACETS.departments),
          locations: valuesOf(FACETS.locations),
          statuses: valuesOf(FACETS.statuses),
        };
        const key = JSON.stringify(facets);
        groups.set(key, { ...facets, count: (groups.get(key)?.count ?? 0) + 1 });
      }
      isComplete = isLast;
      if (Date.now() > stopAt) break;
    }
  } catch (error) {
    if (!(error instanceof RateLimitWait) || seen.size === 0) throw error;
  }
  return { groups: [...groups.values()], total: seen.size, isComplete };
}
