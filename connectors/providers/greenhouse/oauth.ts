import { z } from 'zod';
import { headerTextSchema, httpUrlSchema } from '../../../core/schemas.js';

const CLIENT_HELP = 'Give it from a "Harvest V3 (OAuth)" credential in Greenhouse\'s Dev Center';

export const V1_IS_GONE =
  'Harvest v1 and v2 are past their removal date, 2026-08-31, and their API keys do not work with v3. In Greenhouse, ' +
  'open Dev Center > API Credentials, create a "Harvest V3 (OAuth)" credential, and give its client_id and client_secret';

export const clientFields = {
  api_key: z.never(V1_IS_GONE).optional(),
  client_id: headerTextSchema(CLIENT_HELP),
  client_secret: headerTextSchema(CLIENT_HELP),
};

export const urlFields = { base_url: httpUrlSchema.optional(), token_url: httpUrlSchema.optional() };

/** `standard` is Greenhouse's own. With another base URL, the token route is at the same path of that origin. */
export function tokenUrlOf(settings: { base_url?: string; token_url?: string }, standard: string): string {
  if (settings.token_url) return settings.token_url;
  return settings.base_url ? new URL(new URL(standard).pathname, settings.base_url).href : standard;
}

export const HARVEST_TOKEN_URL = 'https://auth.greenhouse.io/token';

export const authorizeUrlBeside = (tokenUrl: string) => new URL('authorize', tokenUrl).href;
