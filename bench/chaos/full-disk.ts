import type { Database } from '../../store/database.js';

/**
 * Stands in for a full disk, which takes root to arrange: until the result is called, Postgres refuses each insert and
 * update of Syncline's tables with the error of one. Reads and deletions go on.
 */
export async function fillDisk(db: Database): Promise<() => Promise<unknown>> {
  await db.query('update public.disk set is_full = true');
  return () => db.query('update public.disk set is_full = false');
}

export async function prepareDisk(db: Database): Promise<void> {
  await db.query(`
    create table public.disk as select false as is_full;
    create function public.need_room() returns trigger language plpgsql as $$
    begin
      if (select is_full from public.disk) then
        raise disk_full using message = 'could not extend file: No space left on device';
      end if;
      return null;
    end $$`);
  const { rows } = await db.query<{ name: string }>(
    "select tablename as name from pg_tables where schemaname = 'syncline'",
  );
  for (const { name } of rows)
    await db.query(
      `create trigger need_room before insert or update on syncline.${name} execute function public.need_room()`,
    );
}
