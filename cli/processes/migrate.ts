import { databaseUrlOf, directUrlOf } from '../../client/syncline.js';
import { openDatabase } from '../../store/database.js';
import { migrate } from '../../store/migrate.js';
import { assertReachable, withExplicitSslMode } from '../../workers/database.js';

export async function migrateDatabase(): Promise<void> {
  const env = withExplicitSslMode(process.env);
  const directUrl = directUrlOf(env);
  const db = openDatabase(directUrl ?? databaseUrlOf(env));
  try {
    await assertReachable(db, directUrl && 'DATABASE_DIRECT_URL');
    const applied = await migrate(db);
    console.log(applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The database is up to date.');
  } finally {
    await db.end();
  }
}
