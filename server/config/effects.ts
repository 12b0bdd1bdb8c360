/** What a change of settings does to the data that is stored, by the rules that will carry it out. */
import { policyOf } from '../../connectors/engine/privacy/policy.js';
import type { Provider } from '../../connectors/engine/provider.js';
import type { Preview } from '../../core/config-entries.js';
import type { Integration } from '../../core/integrations/integration.js';
import { hasSameKey } from '../../core/integrations/reconfigure.js';
import { adoptPolicy } from '../../core/privacy/adopt.js';

const ERASED: Record<string, string> = {
  keep_fields: 'the fields that are no longer kept, with their history',
  omit_fields: 'the newly omitted fields, with their history',
  employee_filter: 'the people outside the new employee_filter',
};

export function effectsOf(
  provider: Provider,
  current: Integration,
  next: Pick<Integration, 'config' | 'scope'>,
): Preview['effects'] {
  const progress = {
    ...current.progress,
    policy: policyOf(provider, current),
    narrowed: [],
    staleMappings: [],
  };
  const adopted = adoptPolicy(
    { ...current, progress },
    [],
    policyOf(provider, { ...next, progress }),
  ).progress;
  const erased = [
    ...(adopted.narrowed ?? []).map((cause) => ERASED[cause] ?? cause),
    ...(adopted.staleMappings ?? []).map((key) => `the values that are mapped to ${key}`),
  ];
  const effects = erased.map((message) => ({ integration_id: current.id, erases: true, message }));
  if (hasSameKey(current.config, next.config)) return effects;
  const message = 'Its records get new ids, which shows as additions and held removals.';
  return [...effects, { integration_id: current.id, erases: false, message }];
}
