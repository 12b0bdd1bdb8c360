/** What the connect page may say is stored. It says "never" only where no other name can bring a field in. */
import { policyOf } from '../../connectors/engine/privacy/policy.js';
import { sourcesOf } from '../../connectors/engine/mapping/field-sources.js';
import { wholeMap } from '../../connectors/engine/privacy/source-rules.js';
import { unifiedOf } from '../../connectors/engine/provider.js';
import { mappingsOf, modelOfList } from '../../connectors/engine/unified.js';
import type { Category } from '../../core/connect-links.js';
import { DEFAULT_CONFIG } from '../../core/integrations/config.js';
import { ruleOf } from '../../core/privacy/policy.js';
import { allows, isWithin } from '../../core/privacy/rules.js';
import { termsOf, type ScopeConfig } from '../../core/privacy/settings.js';
import { isFieldOf, keptOf } from '../../core/privacy/unified-rules.js';
import type { Choice } from './choices.js';
import { LIST_OF_FILE } from './offers.js';

export interface Promises {
  /** By list: the only fields that are stored, or null if all that the system gives is. */
  kept: Record<string, string[] | null>;
  never: string[];
  /** Left out where they go by these names. */
  leftOut: string[];
}

export function promisesOf(
  { definition: provider, offer, method }: Choice,
  category: Category,
  scope: ScopeConfig | null,
): Promises {
  const { provider: _, credentials, ...given } = offer;
  const settings =
    method === 'file' ? { mapping: LIST_OF_FILE[category], ...offer.settings } : offer.settings;
  const config = { ...DEFAULT_CONFIG, schedule: null, ...given, settings };
  const terms = termsOf(config, scope);
  const policy = policyOf(provider, { config, scope });
  const unified = unifiedOf(provider, settings);
  const lists = Object.keys(unified?.lists ?? {}).filter((list) =>
    config.models.includes(modelOfList(unified, list) ?? ''),
  );

  function isNeverStored(name: string): boolean {
    const mappings = mappingsOf(unified).filter(([list]) => lists.includes(list));
    const areAllLimited = lists.length > 0 && lists.every((list) => keptOf(terms, list));
    if (method === 'file' || method === 'sftp') return areAllLimited;
    const sources = mappings.flatMap(([list, mapping]) =>
      (sourcesOf(mapping) ?? []).map((source) => ({ list, ...source })),
    );
    const carriers = sources.filter(
      ({ list, field, makes }) =>
        isFieldOf(list, name) &&
        !field.endsWith('.') &&
        !/(^|\.)id$|Id$/.test(field) &&
        makes.some((made) => isWithin(made, [name])),
    );
    const isStored = ({ model, field }: (typeof sources)[number]) =>
      allows(ruleOf(policy, model), wholeMap(field));
    if (carriers.length > 0)
      return !carriers.some(
        (source) => isStored(source) && source.copiedTo.some((made) => isWithin(made, [name])),
      );
    const isOwnName =
      provider.sensitiveFields?.includes(name) === true ||
      sources.some(({ field }) => isWithin(field, [name]));
    return isOwnName || areAllLimited;
  }

  const never = terms.omit.filter(isNeverStored);
  const shown = lists.filter((list) => keptOf(terms, list)?.length !== 0);
  return {
    kept: Object.fromEntries(
      shown.map((list) => [
        list,
        keptOf(terms, list)?.filter((field) => !isWithin(field, terms.omit)) ?? null,
      ]),
    ),
    never,
    leftOut: terms.omit.filter((name) => !never.includes(name)),
  };
}
