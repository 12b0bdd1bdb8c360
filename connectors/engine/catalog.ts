import { InputError } from '../../core/errors.js';
import { nearestName } from '../../core/nearest.js';
import { parseInput } from '../../core/validation.js';
import type { Environment, Provider } from './provider.js';
import type { Connection } from './transport.js';

/** What to tell someone who has named no provider that there is. */
export function adviceOn(word: string, providers: string[]): string {
  const { name, isNear } = nearestName(word, providers);
  return `Use one of ${providers.join(', ')}.${isNear ? ` Did you mean ${name}?` : ''}`;
}

/** The providers that this process knows, with the environment's defaults for them. */
export class Catalog {
  constructor(
    readonly providers: readonly Provider[],
    readonly environment: Environment = {},
  ) {}

  find(name: string): Provider | undefined {
    return this.providers.find((provider) => provider.name === name);
  }

  get(name: string): Provider {
    const provider = this.find(name);
    if (provider) return provider;
    throw new InputError(
      `provider: "${name}" is unknown. ${adviceOn(
        name,
        this.providers.map((known) => known.name),
      )}`,
    );
  }

  /** Validates what a user gave, after filling gaps from the environment. */
  connect(provider: Provider, given: Connection): Connection {
    return {
      credentials: parseInput(
        provider.credentials,
        this.withDefaults(provider, 'credentials', given.credentials),
        'credentials',
      ),
      settings: parseInput(
        provider.settings,
        this.withDefaults(provider, 'settings', given.settings),
        'settings',
      ),
    };
  }

  withDefaults(
    provider: Provider,
    part: keyof Connection,
    given: Record<string, unknown>,
  ): Record<string, unknown> {
    const variables = Object.entries(provider.environment?.[part] ?? {});
    const defaults = variables.map(([field, variable]) => [field, this.environment[variable]] as const);
    return { ...Object.fromEntries(defaults.filter(([, value]) => value)), ...given };
  }
}
