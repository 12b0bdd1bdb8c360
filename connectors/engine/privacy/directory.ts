import type { Integration } from '../../../core/integrations/integration.js';
import { emailsOf, type Directory } from '../../../core/privacy/people.js';
import { mapAlone } from '../mapping/map-row.js';
import { unifiedOf, type Provider } from '../provider.js';
import { listsMadeOf, unifiedIds } from '../unified.js';
import { relationsOf } from './relations.js';

export function directoryOf(
  provider: Provider | undefined,
  { id, config }: Pick<Integration, 'id' | 'config'>,
): Directory {
  const unified = unifiedOf(provider, config.settings);
  const relations = relationsOf(provider, unified);
  return {
    ...relations,
    integrationId: id,
    idOf: unifiedIds(id),
    models: Object.keys(provider?.models ?? {}),
    modelsChangedBy: (action) => provider?.writes?.[action]?.changes ?? [],
    isVerbatim: (model) => unified?.lists[model] === 'verbatim',
    listsOf: (model) => listsMadeOf(unified, model).map(([list]) => list),
    emailsOf: (model, record) =>
      relations.people.flatMap((person) => {
        const how = person.model === model ? unified?.lists[person.list] : undefined;
        return how ? emailsOf(person.list, how === 'verbatim' ? record : (mapAlone(how, record) ?? {})) : [];
      }),
  };
}
