import type { ConfigEntry } from '../../core/config-entries.js';
import { InputError } from '../../core/errors.js';
import type { Api } from '../api.js';

/** A file's sections, with their names in the API's paths and in messages. */
export const KINDS = {
  scope_configs: { route: 'scope-configs', noun: 'scope config' },
  integrations: { route: 'integrations', noun: 'integration' },
  endpoints: { route: 'endpoints', noun: 'endpoint' },
} as const;
export type Kind = keyof typeof KINDS;
export const SECTIONS = Object.keys(KINDS) as Kind[];

export type Installation = Record<Kind, ConfigEntry[]>;

export async function readInstallation(api: Api): Promise<Installation> {
  const read = (kind: Kind) => api.all<ConfigEntry>(`/v1/config/${KINDS[kind].route}`);
  return {
    scope_configs: await read('scope_configs'),
    integrations: await read('integrations'),
    endpoints: await read('endpoints'),
  };
}

/** Only endpoints can share a name. */
export function assertDistinct(endpoints: ConfigEntry[]): void {
  const ids = new Map<string, string>();
  for (const { id, name } of endpoints) {
    const other = ids.get(name);
    if (other)
      throw new InputError(
        `The endpoints ${other} and ${id} both go by "${name}", so a file cannot tell them apart. Give each a name of its own in the console, or as label by PATCH /v1/endpoints/{id}.`,
      );
    ids.set(name, id);
  }
}
