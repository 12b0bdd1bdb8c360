import type { Reply } from '../kit/index.js';

/** Kombo documents no status for most codes. Those that are missing here get 400. */
const STATUSES: Record<string, number> = {
  'PLATFORM.AUTHENTICATION_INVALID': 401,
  'PLATFORM.INTEGRATION_NOT_FOUND': 404,
  'PLATFORM.RATE_LIMIT_EXCEEDED': 429,
  'PLATFORM.CONCURRENCY_LIMIT_EXCEEDED': 429,
  'PLATFORM.UNKNOWN_ERROR': 500,
  'INTEGRATION.AUTHENTICATION_INVALID': 401,
  'INTEGRATION.PERMISSION_MISSING': 403,
  'INTEGRATION.SETUP_SYNC_PENDING': 409,
  'INTEGRATION.SETUP_INCOMPLETE': 409,
  'INTEGRATION.QA_FAILED': 409,
  'REMOTE.RATE_LIMIT_EXCEEDED': 429,
  'REMOTE.SERVICE_UNAVAILABLE': 503,
};

/** Kombo's error envelope. Also for use with `faults.reply`. */
export function komboError(code: string, options: { message?: string; status?: number } = {}): Reply {
  const title = code.replace(/^.*\./, '').replaceAll('_', ' ').toLowerCase();
  const { message = `The request failed: ${title}.`, status = STATUSES[code] ?? 400 } = options;
  return { status, body: { status: 'error', error: { code, title, message, log_url: null } } };
}

/** How a pending first sync was reported before it had a code. */
export const LEGACY_SYNC_PENDING: Reply = {
  status: 503,
  body: { status: 'error', error: { message: 'The first sync of this integration has not finished yet.' } },
};

export class InvalidInput extends Error {}
