import { InputError } from '../../core/errors.js';
import { parseInput } from '../../core/validation.js';
import type { Environment, Provider } from './provider.js';
import type { Connection } from './transport.js';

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
      `provider: "${name}" is unknown. Use one of ${this.providers.map((known) => known.name).join(', ')}.`,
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
