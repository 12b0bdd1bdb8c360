import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { mailServerOf } from '../connectors/channels/email.js';
import { BlockedAddressError } from '../connectors/http/guard.js';
import { newEndpointSchema, type EndpointSettings } from '../core/endpoints/endpoint.js';
import { InputError } from '../core/errors.js';
import { parseInput } from '../core/validation.js';
import type { ServerDependencies } from './dependencies.js';

export function newSecret(): string {
  return `whsec_${randomBytes(32).toString('base64')}`;
}

/** Refuses now what would fail every delivery. A name that does not resolve yet is allowed. */
export async function checkDestination(
  { http, catalog }: ServerDependencies,
  settings: EndpointSettings,
): Promise<void> {
  const { hostname } =
    settings.type === 'email' ? mailServerOf(settings, catalog.environment).url : new URL(settings.url);
  await http.guard.permittedAddresses(hostname).catch((error: unknown) => {
    if (error instanceof BlockedAddressError)
      throw new InputError(`${settings.type === 'email' ? 'smtp_url' : 'url'}: ${error.message}`);
  });
}

export function patchedSettings(
  { retiring, ...current }: EndpointSettings,
  patch: Record<string, unknown>,
): EndpointSettings {
  if (patch.type !== undefined && patch.type !== current.type)
    throw new InputError("type: An endpoint's type is fixed. Create another endpoint.");
  const keepsSigning = patch.secret === undefined && patch.format === undefined;
  return {
    ...parseInput(newEndpointSchema, { ...current, ...patch }),
    retiring: keepsSigning ? retiring : undefined,
  };
}

/** The names of the changed settings that an endpoint's status does not show. */
export function secretsChanged(before: Record<string, unknown>, after: Record<string, unknown>): string[] {
  return ['url', 'auth', 'secret', 'smtp_url', 'from'].filter(
    (name) => !isDeepStrictEqual(before[name], after[name]),
  );
}

export function withRotatedSecret(
  settings: EndpointSettings,
  secret: string,
  overlapMs: number,
): EndpointSettings {
  if (settings.type !== 'webhook') throw new InputError('Only a webhook endpoint has a secret.');
  return {
    ...settings,
    secret,
    retiring: { secret: settings.secret ?? secret, until: Date.now() + overlapMs },
  };
}
