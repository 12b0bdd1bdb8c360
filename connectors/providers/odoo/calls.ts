import { z } from 'zod';
import type { Problem } from '../../../core/integrations/problems.js';
import type { ApiRequest, ProviderApi } from '../../engine/api.js';
import * as f from '../../engine/fields.js';
import { tryJson } from '../../engine/responses.js';
import type { HttpResponse } from '../../http/client.js';

export type Domain = [field: string, operator: string, value: unknown][];

/** Every call is a POST to a model's method. Without `active_test`, archived records would look deleted. */
export function call(model: string, method: string, parameters: object): ApiRequest {
  return { path: `/json/2/${model}/${method}`, json: { ...parameters, context: { active_test: false } } };
}

export function search(api: ProviderApi, model: string, domain: Domain, more = {}): Promise<string[]> {
  return api.json(call(model, 'search', { domain, ...more }), z.array(f.id));
}

/** With references as bare ids. */
export function searchRead<T>(
  api: ProviderApi,
  model: string,
  domain: Domain,
  row: z.ZodObject & z.ZodType<T>,
): Promise<T[]> {
  return api.json(
    call(model, 'search_read', { domain, fields: Object.keys(row.shape), load: null }),
    z.array<z.ZodType<T>>(row),
  );
}

/** Odoo answers an ISO time with HTTP 500. */
export const odooTime = (ms: number) => new Date(ms).toISOString().slice(0, 19).replace('T', ' ');

export const errorSchema = z.object({ name: z.string(), message: z.string() });

export function diagnose({ status, body }: HttpResponse): Problem | undefined {
  const error = status >= 400 && status !== 401 ? tryJson(body, errorSchema) : undefined;
  if (!error)
    return status === 404
      ? {
          kind: 'setup',
          reason: 'There is no Odoo API at this address.',
          action: 'Check settings.base_url and settings.database. It needs Odoo 19 or later.',
        }
      : undefined;
  const reason = `Odoo refused the request: ${error.message.replace(/\s+/g, ' ').slice(0, 300)}`;
  if (status === 403)
    return {
      kind: 'rejected',
      reason,
      action: "Give the key's user that access in Odoo, or stop syncing the model.",
    };
  // A wrong field or value comes as HTTP 500, and no retry mends it.
  const isFinal = status < 500 ? status !== 409 && status !== 429 : error.name === 'builtins.ValueError';
  return isFinal ? { kind: 'rejected', reason, action: 'Correct what it names, then try again.' } : undefined;
}
