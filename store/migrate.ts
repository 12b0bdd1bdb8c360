import { readdir } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { runner } from 'node-pg-migrate';
import pg from 'pg';
import { codeOf, InputError } from '../core/errors.js';
import { queryOne, queryRows, type Database } from './database.js';
import { createUnifiedViews } from './unified-views.js';

const DIRECTORY = fileURLToPath(new URL('migrations', import.meta.url));
const UNDEFINED_TABLE = '42P01';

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
  const client = new pg.Client({
    connectionString: db.options.connectionString,
    application_name: 'syncline',
  });
  await client.on('error', () => {}).connect();
  try {
    const applied = await runner({
      dbClient: client,
      dir: DIRECTORY,
      direction: 'up',
      migrationsSchema: 'syncline',
      createMigrationsSchema: true,
      migrationsTable: 'migrations',
      singleTransaction: true,
      advisoryLockMode: 'wait',
      log() {},
    });
    await createUnifiedViews(client);
    return applied.map(({ name }) => name);
  } finally {
    await client.end();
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
