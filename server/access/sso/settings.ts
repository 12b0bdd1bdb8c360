import { z } from 'zod';
import type { Environment } from '../../../connectors/engine/provider.js';
import { SCOPES, type Scope } from '../../../core/api-keys.js';
import { durationMs, durationSchema } from '../../../core/duration.js';
import { InputError } from '../../../core/errors.js';
import { nearestName } from '../../../core/nearest.js';
import { parseInput } from '../../../core/validation.js';

const PREFIX = 'SYNCLINE_OIDC_';
const ISSUER_HELP = "Give the provider's issuer, an https:// URL such as https://login.example.com";
const GROUPS_HELP =
  'Give each group its scopes as JSON, such as {"platform": ["admin"], "support": ["read", "write"]}';

function isSecureOrLocal(text: string): boolean {
  const url = URL.parse(text);
  const isLocal = url?.protocol === 'http:' && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  return url?.protocol === 'https:' || isLocal;
}

const scopesSchema = z
  .array(z.enum(SCOPES, `Choose from ${SCOPES.join(', ')}`), 'Give a list of scopes, such as ["read"]')
  .min(1, 'Name a scope, or take the group out');

const groupsSchema = z
  .string(GROUPS_HELP)
  .transform((text): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  })
  .pipe(z.record(z.string(), scopesSchema, GROUPS_HELP))
  .refine((groups) => Object.keys(groups).length > 0, GROUPS_HELP);

const variablesSchema = z.object({
  SYNCLINE_OIDC_ISSUER: z
    .string(ISSUER_HELP)
    .trim()
    .refine(isSecureOrLocal, ISSUER_HELP)
    // Given the document's own address, the library would not check whose it is.
    .transform((url) => url.replace(/\/\.well-known\/openid-configuration$/, '')),
  SYNCLINE_OIDC_CLIENT_ID: z.string('Give the id that the provider has for Syncline').trim(),
  SYNCLINE_OIDC_CLIENT_SECRET: z.string().trim().optional(),
  SYNCLINE_OIDC_CLIENT_AUTH: z
    .enum(['client_secret_basic', 'client_secret_post'])
    .default('client_secret_basic'),
  SYNCLINE_OIDC_GROUPS: groupsSchema,
  SYNCLINE_OIDC_GROUPS_CLAIM: z.string().trim().default('groups'),
  SYNCLINE_OIDC_REQUEST_SCOPES: z.string().default('openid profile email'),
  SYNCLINE_OIDC_CONSOLE_URL: z
    .url({ protocol: /^https?$/, error: 'Give the address at which people open the console' })
    .optional(),
  SYNCLINE_OIDC_SESSION: durationSchema.default('8h'),
  SYNCLINE_OIDC_ONLY: z.stringbool({ error: 'Use true or false' }).default(false),
});

export type SsoSettings = NonNullable<ReturnType<typeof readSettings>>;

function readSettings(environment: Environment) {
  const known = Object.keys(variablesSchema.shape);
  const given = Object.keys(environment).filter((name) => name.startsWith(PREFIX));
  // A misspelt SYNCLINE_OIDC_ONLY would leave a way in open. Kubernetes sets variables too, so not all are ours.
  const endings = known.map((name) => name.slice(PREFIX.length).toLowerCase());
  for (const name of given.filter((name) => !known.includes(name))) {
    const nearest = nearestName(name.slice(PREFIX.length), endings);
    if (nearest.isNear)
      throw new InputError(`${name} is no setting. Did you mean ${PREFIX}${nearest.name.toUpperCase()}?`);
  }
  const isOff = /^(false|0|no|off)$/i.test(environment.SYNCLINE_OIDC_ONLY ?? 'false');
  if (isOff && given.every((name) => name === 'SYNCLINE_OIDC_ONLY' || !known.includes(name)))
    return undefined;

  const variables = parseInput(variablesSchema, environment);
  const issuer = new URL(variables.SYNCLINE_OIDC_ISSUER);
  const requested = variables.SYNCLINE_OIDC_REQUEST_SCOPES.split(/[\s,]+/).filter(Boolean);
  return {
    issuer,
    clientId: variables.SYNCLINE_OIDC_CLIENT_ID,
    clientSecret: variables.SYNCLINE_OIDC_CLIENT_SECRET,
    clientAuth: variables.SYNCLINE_OIDC_CLIENT_AUTH,
    scopesByGroup: new Map<string, Scope[]>(Object.entries(variables.SYNCLINE_OIDC_GROUPS)),
    groupsClaim: variables.SYNCLINE_OIDC_GROUPS_CLAIM,
    requestScopes: [...new Set(['openid', ...requested])].join(' '),
    consoleUrl: variables.SYNCLINE_OIDC_CONSOLE_URL,
    isOnlyWayIn: variables.SYNCLINE_OIDC_ONLY,
    session: {
      client: `${issuer.href} ${variables.SYNCLINE_OIDC_CLIENT_ID}`,
      lifetimeMs: durationMs(variables.SYNCLINE_OIDC_SESSION),
    },
  };
}

const read = new WeakMap<Environment, SsoSettings | undefined>();

/** Undefined if single sign-on is off. Throws if it is half set up. */
export function ssoSettingsOf({ environment }: { environment: Environment }): SsoSettings | undefined {
  if (!read.has(environment)) read.set(environment, readSettings(environment));
  return read.get(environment);
}
