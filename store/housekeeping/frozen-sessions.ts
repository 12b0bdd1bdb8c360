import { execute, type Database } from '../database.js';

/**
 * Ends our sessions that have written, and are stuck in an older statement, waiting for their client. A process
 * that freezes or loses its network inside a COPY or a large result is not idle, so no idle timeout frees its
 * locks, and `statement_timeout` cannot interrupt that wait. Returns how many.
 */
export function endFrozenSessions(db: Database, olderThanMs: number): Promise<number> {
  return execute(
    db,
    `select pg_terminate_backend(pid) from pg_stat_activity
     where datname = current_database() and usename = session_user
       and application_name = current_setting('application_name')
       and state = 'active' and wait_event_type = 'Client' and backend_xid is not null
       and query_start < now() - $1 * interval '1 ms'`,
    [olderThanMs],
  );
}
