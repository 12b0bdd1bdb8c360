import { ConflictError, NotFoundError } from '../../core/errors.js';
import type { ScopeConfig, ScopeSettings } from '../../core/privacy/settings.js';
import { execute, queryRow, queryRows, type Queryable, type Transaction } from '../database.js';
import { MOVE_FENCE } from '../fence.js';
import { jsonb } from '../storable.js';

/** An expression for a row of syncline.scope_configs. */
export const SCOPE_CONFIG = "settings || jsonb_build_object('id', scope_configs.id, 'revision', revision)";
const USES = "config->>'scope_config_id' = $1 and not deleting";

export async function insertScopeConfig(db: Queryable, id: string, settings: ScopeSettings): Promise<void> {
  const sql = 'insert into syncline.scope_configs (id, settings) values ($1, $2) on conflict do nothing';
  if (!(await execute(db, sql, [id, jsonb(settings)])))
    throw new ConflictError(`The scope config "${id}" exists already. Change it, or choose another id.`);
}

export async function listScopeConfigs(db: Queryable, after: string, limit: number): Promise<ScopeConfig[]> {
  const sql = `select ${SCOPE_CONFIG} as scope from syncline.scope_configs where id > $1 order by id limit $2`;
  return (await queryRows<{ scope: ScopeConfig }>(db, sql, [after, limit])).map(({ scope }) => scope);
}

/** `share` keeps it from being deleted until the transaction ends, and `update` from being changed too. */
export async function getScopeConfig(
  db: Queryable,
  id: string,
  lock?: 'share' | 'update',
): Promise<ScopeConfig> {
  const sql = `select ${SCOPE_CONFIG} as scope from syncline.scope_configs where id = $1 ${lock ? `for ${lock}` : ''}`;
  const row = await queryRow<{ scope: ScopeConfig }>(db, sql, [id]);
  if (!row) throw new NotFoundError(`No scope config has the id "${id}". GET /v1/scope-configs lists them.`);
  return row.scope;
}

export async function updateScopeConfig(tx: Transaction, id: string, settings: ScopeSettings): Promise<void> {
  await execute(tx, 'update syncline.scope_configs set settings = $2, revision = default where id = $1', [
    id,
    jsonb(settings),
  ]);
}

export async function findUsersOfScope(db: Queryable, id: string): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(
    db,
    `select id from syncline.integrations where ${USES} order by id`,
    [id],
  );
  return rows.map((row) => row.id);
}

/** Shuts out the syncs under way, which would go on storing by the old fields until their slice ends. */
export async function fenceOut(db: Queryable, integrationIds: string[]): Promise<void> {
  await execute(db, `update syncline.integrations set ${MOVE_FENCE} where id = any($1)`, [integrationIds]);
}

export async function deleteScopeConfig(tx: Transaction, id: string): Promise<void> {
  await getScopeConfig(tx, id, 'update');
  const users = await findUsersOfScope(tx, id);
  if (users.length > 0)
    throw new ConflictError(
      `Without the scope config "${id}", its integrations would store everything: ${users.slice(0, 5).join(', ')}. Give them another first.`,
    );
  await execute(tx, 'delete from syncline.scope_configs where id = $1', [id]);
}
