import { z } from 'zod';
import type { Problem } from '../../../core/integrations/problems.js';
import { refusalIn, tryJson } from '../../engine/responses.js';
import type { HttpResponse } from '../../http/client.js';

const errorsSchema = z.object({
  errors: z.array(z.union([z.string(), z.record(z.string(), z.unknown())])).min(1),
});

/** Harvest and the Ingestion API both list what is wrong with a request, as strings or as objects. */
export function diagnoseGreenhouse({ status, body }: HttpResponse): Problem | undefined {
  if (status === 403)
    return {
      kind: 'rejected',
      reason: 'Greenhouse answered HTTP 403: a scope or a permission is missing.',
      action:
        'Add the scope to the credential and act as a Site Admin, or stop syncing the model. A partner connection needs fresh consent for a new scope.',
    };
  const errors = status >= 400 ? tryJson(body, errorsSchema)?.errors : undefined;
  const said = errors?.map((error) => (typeof error === 'string' ? error : JSON.stringify(error)));
  return refusalIn('Greenhouse', status, said?.join('; '));
}
