import { randomUUID } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDatabase } from '../../store/database.js';

/** Repeats `check` until it neither throws nor returns false or null, and resolves with its result. */
export async function eventually(check, timeoutMs = 60_000) {
  const startedAt = Date.now();
  for (;;) {
    try {
      const result = await check();
      if (result !== false && result !== null) return result;
      throw new Error(`Still not true: ${check}`);
    } catch (error) {
      if (Date.now() - startedAt > timeoutMs) throw error;
    }
    // Asking takes time from the work that is awaited, so a long wait asks less often.
    await sleep(Math.min(250, 50 + (Date.now() - startedAt) / 8));
  }
}

/** It is removed when the run ends. */
export const tempDir = () => mkdtempSync(join(process.env.TEST_DIR, 'case-'));

export const uniqueId = (prefix = 'case') => `${prefix}-${randomUUID().slice(0, 8)}`;

/** The URL of a new database. */
export async function createDatabase({ template = 'migrated' } = {}) {
  const name = uniqueId().replace('-', '_');
  const admin = openDatabase(process.env.TEST_POSTGRES_URL);
  await admin.query(`create database ${name} template ${template}`);
  await admin.end();
  return process.env.TEST_POSTGRES_URL.replace(/postgres$/, name);
}
