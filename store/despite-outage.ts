import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../core/duration.js';
import { isDatabaseOutage } from './database.js';

const ATTEMPTS = 60;

/**
 * Waits out a restart of Postgres, for what a provider tells only once: a new refresh token, or the outcome
 * of a write. A fresh attempt of the activity would not have it. `save` must be safe to repeat.
 */
export async function despiteOutage<T>(save: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await save();
    } catch (error) {
      if (!isDatabaseOutage(error) || attempt === ATTEMPTS) throw error;
      await sleep(SECOND);
    }
  }
}
