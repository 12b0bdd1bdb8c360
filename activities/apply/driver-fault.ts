import { InputError } from '../../core/errors.js';
import { UnreadableSecretError } from '../../store/access/vault.js';
import { isDatabaseOutage } from '../../store/database.js';
import { FencedError } from '../../store/fence.js';
import type { Dependencies } from '../dependencies.js';

/**
 * Why a driver could not run, in words that are safe to store. Thrown on, the error would repeat for ever where no
 * operator sees it. Only what an activity's own retry can mend is thrown on.
 */
export function explainDriverFault({ log }: Dependencies, error: unknown): string {
  if (error instanceof InputError || error instanceof UnreadableSecretError) return error.message;
  if (error instanceof FencedError || isDatabaseOutage(error)) throw error;
  log.error({ err: error }, 'A form driver failed');
  return "The form driver failed. The worker's log has the cause.";
}
