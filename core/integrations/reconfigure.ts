import { stringifyJson } from '../json.js';
import { chosenKeyFields, type IntegrationConfig } from './config.js';
import type { ModelState } from './integration.js';

/** The models that a new configuration makes stale, each set to be fetched from the start. */
export function staleModels(
  before: IntegrationConfig,
  after: IntegrationConfig,
  models: readonly ModelState[],
): ModelState[] {
  const whatIsStored = (config: IntegrationConfig) =>
    stringifyJson([config.settings, chosenKeyFields(config), config.omit_fields]);
  const allAreStale = whatIsStored(before) !== whatIsStored(after);
  const omitsMore = after.omit_fields.some((field) => !before.omit_fields.includes(field));

  return models.flatMap((state) => {
    // A model that comes back may have rows from before any number of changes.
    const isNew = !before.models.includes(state.model);
    if (!isNew && !allAreStale) return [];
    const needsScrub = state.needsScrub || (isNew ? after.omit_fields.length > 0 : omitsMore);
    return { ...state, wanted: 'full', listing: null, bookmark: null, needsScrub };
  });
}
