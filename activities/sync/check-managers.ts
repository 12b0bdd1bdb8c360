import { unifiedOf, type Provider } from '../../connectors/engine/provider.js';
import { MINUTE } from '../../core/duration.js';
import type { Integration, ModelState } from '../../core/integrations/integration.js';
import { EMPLOYEES } from '../../core/privacy/people.js';
import { suggestColumns } from '../../core/unified/columns/suggest.js';
import { allowLongQueries, type Transaction } from '../../store/database.js';
import { countUnknownManagers } from '../../store/sync/unified.js';

/** A file's manager column may hold the ids of another table. Only the whole list shows that. */
export async function managerWarnings(
  tx: Transaction,
  provider: Provider | undefined,
  { id, config, progress }: Integration,
  [state]: readonly ModelState[],
): Promise<string[]> {
  const how = provider?.unifiedFor && unifiedOf(provider, config.settings)?.lists[EMPLOYEES];
  const mapping = typeof how === 'object' ? how.columns : undefined;
  // A manager may have been left out on purpose.
  if (!mapping || !state || config.employee_filter || progress.hasErasedPeople) return [];
  const column = (mapping.fields ?? suggestColumns(mapping.list, state.knownFields ?? [])).manager_id;
  if (!column) return [];
  await allowLongQueries(tx, 30 * MINUTE);
  const count = await countUnknownManagers(tx, id);
  if (count === 0) return [];
  return [
    `${state.model}: "${column}" names no row's key in ${count} record${count === 1 ? '' : 's'}, so those managers do not exist. Map manager_id to a column that holds the manager's key, or change key_fields.`,
  ];
}
