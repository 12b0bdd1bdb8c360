import { Vault } from '../../store/access/vault.js';
import { queryRows } from '../../store/database.js';
import type { Cluster } from '../rig/cluster.js';

const PLANTED = 'planted-[a-z0-9-]+';
const SEALED = String.raw`v1\.[\da-f]{8}\.[\w-]+\.[\w-]+`;

/** Each planted value in any row of any table, encrypted or not, with a table that holds it. */
export async function findPlanted({ db, env }: Cluster): Promise<Map<string, string>> {
  const vault = new Vault(env.SYNCLINE_ENCRYPTION_KEY ?? '');
  const opened = (sealed: string) =>
    JSON.stringify(vault.open(sealed, Buffer.from(sealed.split('.')[2] ?? '', 'base64url').toString()));
  const found = new Map<string, string>();
  const tables = "select tablename as table from pg_tables where schemaname = 'syncline'";
  for (const { table } of await queryRows<{ table: string }>(db, tables)) {
    const sql = `select distinct (regexp_matches(stored::text, $1, 'g'))[1] as match from syncline.${table} as stored`;
    for (const { match } of await queryRows<{ match: string }>(db, sql, [`${PLANTED}|${SEALED}`])) {
      const text = match.startsWith('v1.') ? opened(match) : match;
      for (const [value] of text.matchAll(new RegExp(PLANTED, 'g'))) found.set(value, table);
    }
  }
  return found;
}
