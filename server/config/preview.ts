/** Checks a change as its own route would, and says what it would do. Nothing is stored. */
import type { Preview } from '../../core/config-entries.js';
import { newEndpointSchema } from '../../core/endpoints/endpoint.js';
import { InputError } from '../../core/errors.js';
import { integrationIdSchema, newIntegrationSchema } from '../../core/integrations/config.js';
import { scopeSettingsSchema, type ScopeConfig, type ScopeSettings } from '../../core/privacy/settings.js';
import { parseInput } from '../../core/validation.js';
import { getEndpoint, openSettings } from '../../store/delivery/endpoints.js';
import { findIntegration, getIntegration, openCredentials } from '../../store/integrations.js';
import { findUsersOfScope, getScopeConfig } from '../../store/privacy/scope-configs.js';
import type { ServerDependencies } from '../dependencies.js';
import { withDiscovered } from '../discover-settings.js';
import { checkDestination, patchedSettings } from '../endpoint-setup.js';
import { changedSetup, newSetup } from '../integration-setup.js';
import { checkedScope, EMPTY_SCOPE } from '../privacy/check-scope.js';
import { effectsOf } from './effects.js';
import { changesBetween, endpointEntry, endpointName, integrationEntry, scopeEntry } from './entries.js';

export interface Proposal {
  name: string;
  /** Of what exists already. */
  id?: string;
  settings: Record<string, unknown>;
  /** As they will be by the time of this change. */
  scope_configs: Record<string, ScopeSettings>;
}

export async function previewEndpoint(
  deps: ServerDependencies,
  { id, name, settings }: Proposal,
): Promise<Preview> {
  const endpoint = id === undefined ? undefined : await getEndpoint(deps.db, id);
  const before = endpoint && openSettings(deps.vault, endpoint);
  const edited = before ? patchedSettings(before, settings) : parseInput(newEndpointSchema, settings);
  // A label keeps the name where the destination no longer gives it, so that the next run finds it again.
  const after = endpointName(edited) === name ? edited : patchedSettings(edited, { label: name });
  const changes = changesBetween(before && endpointEntry(before), endpointEntry(after));
  if (changes.length > 0) await checkDestination(deps, after);
  return { revision: endpoint?.revision, changes, effects: [] };
}

export async function previewScope(
  { db, catalog }: ServerDependencies,
  { id, name, settings }: Proposal,
): Promise<Preview> {
  parseInput(integrationIdSchema, name);
  const current = id === undefined ? undefined : await getScopeConfig(db, id);
  const before = current && parseInput(scopeSettingsSchema.strip(), current);
  const after = checkedScope(
    catalog,
    parseInput(scopeSettingsSchema, { ...EMPTY_SCOPE, ...before, ...settings }),
  );
  const changes = changesBetween(before && scopeEntry(before), scopeEntry(after));
  const effects: Preview['effects'] = [];
  for (const user of current && changes.length > 0 ? await findUsersOfScope(db, current.id) : []) {
    const integration = await findIntegration(db, user);
    const provider = integration && catalog.find(integration.provider);
    if (provider)
      effects.push(...effectsOf(provider, integration, { ...integration, scope: planned(name, after) }));
  }
  return { revision: current?.revision, changes, effects };
}

const planned = (id: string, settings: ScopeSettings): ScopeConfig => ({ ...settings, id, revision: '' });

/** The account is not compared, as that would send the credentials to an address that nobody has approved yet. */
export async function previewIntegration(deps: ServerDependencies, proposal: Proposal): Promise<Preview> {
  const { db, vault, catalog } = deps;
  async function scopeOf(id: string | null): Promise<ScopeConfig | null> {
    if (id === null) return null;
    const settings = Object.hasOwn(proposal.scope_configs, id) && proposal.scope_configs[id];
    return settings ? planned(id, settings) : getScopeConfig(db, id);
  }
  const current = proposal.id === undefined ? undefined : await getIntegration(db, proposal.id);
  const { id, provider, ...patch } = parseInput(newIntegrationSchema, {
    provider: current?.provider,
    ...proposal.settings,
    id: proposal.name,
  });
  if (current && provider !== current.provider)
    throw new InputError(`provider: It uses ${current.provider} here, and that is fixed. Choose another id.`);
  patch.settings &&= await withDiscovered(deps, provider, patch.settings, current?.config.settings);
  const setup = current ? changedSetup(deps, current, patch) : newSetup(deps, { ...patch, id, provider });
  const scope = await scopeOf(setup.config.scope_config_id);
  setup.policyUnder(scope);
  const after = integrationEntry(setup, openCredentials(vault, setup));
  if (!current) return { changes: changesBetween(undefined, after), effects: [] };

  const changes = changesBetween(integrationEntry(current, openCredentials(vault, current)), after);
  const before = { ...current, scope: await scopeOf(current.config.scope_config_id) };
  const effects = effectsOf(catalog.get(provider), before, { config: setup.config, scope });
  return { revision: current.revision, changes, effects };
}
