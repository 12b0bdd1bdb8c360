import { readdir } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type pg from 'pg';
import { codeOf, InputError, messageOf } from '../core/errors.js';
import { directClient, queryOne, queryRows, type Database } from './database.js';
import { buildIndexes } from './indexes.js';
import { indexOlderJobs } from './jobs/open-jobs.js';
import { createUnifiedViews } from './unified-views.js';

const DIRECTORY = fileURLToPath(new URL('migrations', import.meta.url));
const UNDEFINED_TABLE = '42P01';
const LOCK_NOT_AVAILABLE = '55P03';
const INSUFFICIENT_PRIVILEGE = '42501';
const DEADLOCK = '40P01';
/** While a migration waits for a table's lock, the table's writers wait behind it. So it soon gives way, and tries again. */
const LOCK_TIMEOUT_MS = 250;

/** Applies what is missing and returns its names. Processes that start together take turns. */
export async function migrate(db: Database): Promise<string[]> {
  const { encoding } = await queryOne<{ encoding: string }>(
    db,
    "select current_setting('server_encoding') as encoding",
  );
  if (encoding !== 'UTF8') {
    throw new InputError(
      `The database's encoding is ${encoding}, which cannot hold every record. Create it with ENCODING 'UTF8'.`,
    );
  }
  // A connection of its own, without the pool's timeouts: a migration may rightly take long.
  const client = directClient(db);
  await client.on('error', () => {}).connect();
  try {
    // Polled, since an index that is built beside writes waits for every running statement, a waiting one included.
    const lock = "select pg_try_advisory_lock(hashtext('syncline.migrate')) as taken";
    while (!(await client.query<{ taken: boolean }>(lock)).rows[0]?.taken) await sleep(LOCK_TIMEOUT_MS);
    const applied = await applyMigrations(client);
    await createUnifiedViews(client);
    await buildIndexes(client);
    await indexOlderJobs(client);
    return applied;
  } catch (error) {
    if (codeOf(error) !== INSUFFICIENT_PRIVILEGE) throw error;
    const role = client.escapeIdentifier(client.user ?? '');
    throw new InputError(
      `Postgres refused the migration: ${messageOf(error)}. The role ${role} must own the schema syncline and all that is in it. ` +
        `For a new installation, have an administrator run: create schema syncline authorization ${role}`,
    );
  } finally {
    await client.end();
  }
}

async function applyMigrations(client: pg.Client): Promise<string[]> {
  // Servers and workers import this file only for `assertMigrated`.
  const { runner } = await import('node-pg-migrate');
  await client.query(`set lock_timeout = ${LOCK_TIMEOUT_MS}`);
  // Even `if not exists` needs the right to create schemas, which the owner of one schema may lack.
  const { rowCount: schemas } = await client.query("select from pg_namespace where nspname = 'syncline'");
  for (;;) {
    try {
      const applied = await runner({
        dbClient: client,
        dir: DIRECTORY,
        direction: 'up',
        migrationsSchema: 'syncline',
        createMigrationsSchema: schemas === 0,
        migrationsTable: 'migrations',
        singleTransaction: true,
        advisoryLockMode: 'wait',
        log() {},
      });
      await client.query('reset lock_timeout');
      return applied.map(({ name }) => name);
    } catch (error) {
      if (![LOCK_NOT_AVAILABLE, DEADLOCK].includes(codeOf(error) ?? '')) throw error;
      await client.query('rollback');
      await sleep(4 * LOCK_TIMEOUT_MS);
    }
  }
}

export async function assertMigrated(db: Database): Promise<void> {
  const applied = await queryRows<{ name: string }>(db, 'select name from syncline.migrations').catch(
    (error: unknown) => {
      if (codeOf(error) === UNDEFINED_TABLE) return [];
      throw error;
    },
  );
  const missing = (await readdir(DIRECTORY)).filter(
    (file) => !applied.some(({ name }) => file === `${name}.sql`),
  );
  if (missing.length > 0)
    throw new InputError(
      `The database lacks ${missing.length} of Syncline's migrations. Run \`syncline migrate\`.`,
    );
}
