import { z } from 'zod';
import type { Problem } from '../../../core/integrations/problems.js';
import { RETRIES_BY_ITSELF } from '../../engine/errors.js';
import { tryJson } from '../../engine/responses.js';
import type { HttpResponse } from '../../http/client.js';

type Advice = Pick<Problem, 'kind' | 'action'>;

export const AUTHENTICATION_INVALID = 'INTEGRATION.AUTHENTICATION_INVALID';

export const RECONNECT: Advice = {
  kind: 'credentials',
  action: 'Ask the customer to reconnect their tool through a Kombo reconnection link.',
};
export const REACTIVATE: Advice = {
  kind: 'setup',
  action: "Reactivate the integration in Kombo's dashboard.",
};
export const QA_FAILED: Advice = {
  kind: 'setup',
  action: "Review the failed quality checks in Kombo's dashboard.",
};
const FIRST_SYNC: Advice = {
  kind: 'not_ready',
  action: "None. Syncline starts when Kombo's own first sync ends.",
};
const PASSING: Advice = { kind: 'unavailable', action: RETRIES_BY_ITSELF };

const BY_CODE: Record<string, Advice> = {
  'INTEGRATION.SETUP_SYNC_PENDING': FIRST_SYNC,
  'INTEGRATION.SETUP_INCOMPLETE': {
    kind: 'setup',
    action: "Ask the customer to finish Kombo's connection flow.",
  },
  'INTEGRATION.QA_FAILED': QA_FAILED,
  'INTEGRATION.INACTIVE': REACTIVATE,
  [AUTHENTICATION_INVALID]: RECONNECT,
  'INTEGRATION.PERMISSION_MISSING': {
    kind: 'rejected',
    action: 'Ask the customer to grant the permission, or stop syncing the model.',
  },
  'INTEGRATION.MODEL_NOT_AVAILABLE': {
    kind: 'rejected',
    action: "The customer's tool lacks this model. Remove it from models.",
  },
  'INTEGRATION.MODEL_DISABLED': {
    kind: 'rejected',
    action: "Enable the model in Kombo's scope config, or remove it from models.",
  },
  'PLATFORM.AUTHENTICATION_INVALID': {
    kind: 'credentials',
    action: 'Update credentials.api_key, and check that settings.region is the region of that key.',
  },
  'PLATFORM.INTEGRATION_NOT_FOUND': {
    kind: 'credentials',
    action: 'Check settings.integration_id, and that the API key belongs to its Kombo environment.',
  },
  'PLATFORM.IP_NOT_WHITELISTED': {
    kind: 'setup',
    action: "Add the workers' IP addresses to the allowlist in Kombo's dashboard.",
  },
  'PLATFORM.RATE_LIMIT_EXCEEDED': PASSING,
  'PLATFORM.CONCURRENCY_LIMIT_EXCEEDED': PASSING,
  'REMOTE.RATE_LIMIT_EXCEEDED': PASSING,
  'REMOTE.SERVICE_UNAVAILABLE': PASSING,
};

const errorSchema = z.object({ error: z.object({ code: z.string().nullish(), message: z.string() }) });

export function diagnoseKombo({ status, body }: HttpResponse): Problem | undefined {
  const error = status >= 400 ? tryJson(body, errorSchema)?.error : undefined;
  if (!error) return undefined;
  const advice = error.code ? adviceForCode(error.code, status) : adviceForStatus(status);
  return (
    advice && {
      ...advice,
      code: error.code ?? undefined,
      reason: `Kombo answered ${error.code ?? `HTTP ${status}`}: ${error.message.slice(0, 300)}`,
    }
  );
}

function adviceForCode(code: string, status: number): Advice | undefined {
  if (Object.hasOwn(BY_CODE, code)) return BY_CODE[code];
  if (status >= 500) return PASSING;
  return status === 401
    ? undefined
    : { kind: 'rejected', action: "Look up the request in Kombo's logs, then try again." };
}

// Before May 2026 a pending first sync was a 503 with a message and no code. A load balancer's 503 has no such body.
function adviceForStatus(status: number): Advice | undefined {
  return status === 503 || status === 409 ? FIRST_SYNC : undefined;
}
