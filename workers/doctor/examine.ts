import type { Environment } from '../../client/temporal.js';
import { messageOf } from '../../core/errors.js';
import { readConfig } from '../config.js';
import { openServices, type Services } from '../services.js';
import { CHECKS, type Check } from './checks.js';

export interface Result {
  check: string;
  status: 'ok' | 'warning' | 'failed' | 'skipped';
  detail: string;
}

/** Checks the set-up that an environment describes. It changes nothing. */
export async function examine(env: Environment): Promise<Result[]> {
  let services: Services;
  try {
    services = await openServices(readConfig({ ...env, SYNCLINE_LOG_LEVEL: 'silent' }));
  } catch (error) {
    const hint = env.DATABASE_URL
      ? ''
      : '\nTo check an embedded set-up, run `syncline start` first, and name its --data-dir if it has one.';
    return [{ check: 'Settings', status: 'failed', detail: messageOf(error) + hint }];
  }
  const results: Result[] = [{ check: 'Settings', status: 'ok', detail: 'valid' }];
  for (const check of CHECKS.filter((check) => check.applies?.(services) ?? true))
    results.push({ check: check.name, ...(await runCheck(check, services, results)) });
  await services.stop();
  return results;
}

async function runCheck(check: Check, services: Services, earlier: Result[]): Promise<Omit<Result, 'check'>> {
  const blocker = earlier.find(
    (result) => check.needs?.includes(result.check) && ['failed', 'skipped'].includes(result.status),
  );
  if (blocker) return { status: 'skipped', detail: `needs ${blocker.check}` };
  try {
    const finding = await check.run(services);
    return typeof finding === 'string'
      ? { status: 'ok', detail: finding }
      : { status: 'warning', detail: finding.warning };
  } catch (error) {
    return { status: 'failed', detail: messageOf(error) };
  }
}
