import { databaseUrlOf, directUrlOf } from '../../client/syncline.js';
import { openDatabase } from '../../store/database.js';
import { migrate } from '../../store/migrate.js';
import { assertReachable } from '../../workers/database.js';

export async function migrateDatabase(): Promise<void> {
  const db = openDatabase(directUrlOf(process.env) ?? databaseUrlOf(process.env));
  try {
    await assertReachable(db);
    const applied = await migrate(db);
    console.log(applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The database is up to date.');
  } finally {
    await db.end();
  }
}
