/** Refuses terms that name nothing, or that the provider cannot keep. */
import { sourcesOf } from '../../connectors/engine/mapping/field-sources.js';
import { relationsOf } from '../../connectors/engine/privacy/relations.js';
import { filterSources } from '../../connectors/engine/privacy/source-rules.js';
import { unifiedOf, type Provider } from '../../connectors/engine/provider.js';
import { mappingsOf, modelOfList } from '../../connectors/engine/unified.js';
import { InputError } from '../../core/errors.js';
import { chosenKeyFields, type IntegrationConfig } from '../../core/integrations/config.js';
import { fieldsNamedBy } from '../../core/monitors/monitor.js';
import { nearestName } from '../../core/nearest.js';
import { EMPLOYEES } from '../../core/privacy/people.js';
import { isWithin } from '../../core/privacy/rules.js';
import { termsOf, type EmployeeFilter, type ScopeConfig, type Terms } from '../../core/privacy/settings.js';
import { checkNames, isFieldOf, keptOf, unknownField } from '../../core/privacy/unified-rules.js';
import { MAPPED_LISTS } from '../../core/unified/columns/targets.js';

export function checkTerms(provider: Provider, config: IntegrationConfig, scope: ScopeConfig | null): void {
  const unified = unifiedOf(provider, config.settings);
  const terms = termsOf(config, scope);
  const lists = Object.keys(unified?.lists ?? {});
  // A model that makes no list is limited by its own fields' names.
  const bare = Object.keys(provider.models).filter(
    (model) => !lists.some((list) => modelOfList(unified, list) === model),
  );
  const available = [...lists, ...(provider.unifiedFor ? MAPPED_LISTS : []), ...bare];
  checkNames('keep_fields', config.keep_fields, available);
  checkNames(
    'keep_lists',
    Object.fromEntries((config.keep_lists ?? []).map((list) => [list, []])),
    available,
  );
  const foreign = Object.keys(config.keep_fields).find((list) => !available.includes(list));
  if (foreign)
    throw new InputError(
      `keep_fields: ${provider.title} has no ${foreign}. Did you mean ${nearestName(foreign, available).name}?`,
    );

  for (const [list, fields] of Object.entries(config.declined_fields)) {
    const required = fields.find((field) => scope?.keep_fields[list]?.includes(field));
    if (required) throw new InputError(`declined_fields: The scope config requires ${required} of ${list}.`);
  }
  checkNames('declined_fields', config.declined_fields, available);

  const untraced = mappingsOf(unified).find(
    ([list, mapping]) => keptOf(terms, list) && !mapping.columns && !sourcesOf(mapping),
  );
  if (untraced)
    throw new InputError(
      `keep_fields: The sources of ${untraced[0]} cannot be found, since no made-up record fits its view. Give its strict fields .meta({ examples: [...] }).`,
    );
  if (terms.filter) checkFilter(provider, config, terms, terms.filter);
}

export function checkFilterNames(filter: EmployeeFilter | null | undefined): void {
  const unknown = fieldsNamedBy({ conditions: filter }).find((field) => !isFieldOf(EMPLOYEES, field));
  if (unknown !== undefined) throw unknownField('employee_filter', EMPLOYEES, unknown);
}

function checkFilter(
  provider: Provider,
  config: IntegrationConfig,
  terms: Terms,
  filter: EmployeeFilter,
): void {
  const refusal = (reason: string) => new InputError(`employee_filter: ${reason}`);
  const unified = unifiedOf(provider, config.settings);
  const employees = modelOfList(unified, EMPLOYEES);
  if (!employees || !config.models.includes(employees))
    throw refusal(`It needs the list ${EMPLOYEES}, which this integration does not sync.`);
  checkFilterNames(filter);
  if (provider.models[employees]?.isSnapshot && chosenKeyFields(config).length === 0)
    throw refusal(
      'Without a key, someone who leaves the scope cannot be told from a deleted row. Set key_fields.',
    );
  const omitted = fieldsNamedBy({ conditions: filter }).find((field) => isWithin(field, terms.omit));
  if (omitted) throw refusal(`It tests ${omitted}, which omit_fields leaves out.`);

  const { owners } = relationsOf(provider, unified);
  const isEveryField = filter.conditions.some(({ type }) => type === 'ANY');
  for (const { via, model } of isEveryField ? [] : filterSources(unified, filter)) {
    if (via.length === 0) continue;
    if (model === employees || owners[model])
      throw refusal(
        `${provider.title} has what it tests in other records (${model}), which would have to be stored first. Test a field of the employee's own.`,
      );
    if (!config.models.includes(model)) throw refusal(`It needs the model ${model}. Add that to models.`);
  }
}
