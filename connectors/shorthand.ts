import { InputError } from '../core/errors.js';
import { BUILT_IN_PROVIDERS } from './providers/index.js';

export interface Source {
  provider: string;
  id?: string;
  settings?: Record<string, unknown>;
}

/** Reads what follows `syncline add`: a provider with or without a source, or a source that gives itself away. */
export function readShorthand(
  first: string,
  second: string | undefined,
  { isProvider = false } = {},
): Source {
  const named = BUILT_IN_PROVIDERS.find(({ name }) => name === first);
  if (second === undefined && (named || isProvider)) return { provider: first };

  const candidates = second === undefined ? BUILT_IN_PROVIDERS : named ? [named] : [];
  for (const provider of candidates) {
    const source = provider.fromShorthand?.(second ?? first);
    if (source) return { provider: provider.name, ...source };
  }
  if (named)
    throw new InputError(
      `"${second}" does not name a source of ${named.title}. Give --id and each --setting instead.`,
    );
  const names = BUILT_IN_PROVIDERS.map(({ name }) => name).join(', ');
  throw new InputError(
    `"${first}" is neither a provider (${names}) nor a Greenhouse board's name, nor a URL.`,
  );
}
