import { execute, queryOne, queryRows, type Database } from '../database.js';
import type { Vault } from './vault.js';

/** Sealed values can be whole files. */
const BATCH = 10;

interface SealedColumn {
  table: string;
  column: string;
}

function findSealedColumns(db: Database): Promise<SealedColumn[]> {
  return queryRows(
    db,
    `select format('syncline.%I', table_name) as "table", quote_ident(column_name) as "column"
     from information_schema.columns where table_schema = 'syncline' and starts_with(column_name, 'sealed')`,
  );
}

/** How many stored values are under a key other than the current one, and how many of those under none that we have. */
export async function countStaleSecrets(
  db: Database,
  vault: Vault,
): Promise<{ stale: number; unreadable: number }> {
  const total = { stale: 0, unreadable: 0 };
  for (const { table, column } of await findSealedColumns(db)) {
    const { stale, unreadable } = await queryOne<typeof total>(
      db,
      `select count(*)::int as stale, (count(*) filter (where not ${column} ^@ any($2)))::int as unreadable
       from ${table} where not ${column} ^@ $1`,
      [vault.prefixes[0], vault.prefixes],
    );
    total.stale += stale;
    total.unreadable += unreadable;
  }
  return total;
}

/** Seals again, under the current key, all that the other keys open. It is safe beside running work. */
export async function resealSecrets(db: Database, vault: Vault): Promise<number> {
  let resealed = 0;
  for (const { table, column } of await findSealedColumns(db)) {
    for (let before = -1; before < resealed;) {
      before = resealed;
      const rows = await queryRows<{ ctid: string; value: string }>(
        db,
        `select ctid, ${column} as value from ${table} where ${column} ^@ any($1) limit ${BATCH}`,
        [vault.prefixes.filter((prefix) => prefix !== vault.prefixes[0])],
      );
      for (const { ctid, value } of rows) {
        // A row that has changed meanwhile does not match, and is found again if it still needs this.
        const sql = `update ${table} set ${column} = $3 where ctid = $1 and ${column} = $2`;
        resealed += await execute(db, sql, [ctid, value, vault.reseal(value)]);
      }
    }
  }
  return resealed;
}
