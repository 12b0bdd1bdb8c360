import { InputError, messageOf } from '../core/errors.js';
import type { Database } from '../store/database.js';

export async function assertReachable(db: Database): Promise<void> {
  try {
    await db.query('select');
  } catch (error) {
    throw new InputError(
      `Cannot use Postgres: ${messageOf(error)}. Check DATABASE_URL, and that the server is running.`,
    );
  }
}
