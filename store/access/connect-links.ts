import { randomUUID } from 'node:crypto';
import type { LinkPlan } from '../../core/connect-links.js';
import { execute, queryOne, queryRow, transaction, type Database, type Queryable } from '../database.js';
import { hashSecret, randomSecret } from './api-keys.js';
import type { Vault } from './vault.js';

export interface ConnectLink {
  id: string;
  plan: LinkPlan;
  isRelink: boolean;
  /** A visitor has made the integration through it, or has given it working credentials. */
  isConnected: boolean;
}

const ownerOf = (id: string) => `connect link ${id}`;

export async function insertLink(
  db: Queryable,
  vault: Vault,
  plan: LinkPlan,
  { isRelink, lifetimeMs }: { isRelink: boolean; lifetimeMs: number },
): Promise<{ id: string; secret: string; expires_at: string }> {
  const [id, secret] = [randomUUID(), randomSecret()];
  const { expires_at } = await queryOne<{ expires_at: string }>(
    db,
    `insert into syncline.connect_links (id, secret_digest, token_digest, sealed_plan, is_relink, integration_id, expires_at)
     values ($1, $2, $3, $4, $5, $6, now() + $7::float8 * interval '1 ms') returning expires_at`,
    [
      id,
      hashSecret(secret),
      hashSecret(plan.token),
      vault.seal(plan, ownerOf(id)),
      isRelink,
      isRelink ? plan.integrationId : null,
      lifetimeMs,
    ],
  );
  return { id, secret, expires_at };
}

async function findLink(
  db: Queryable,
  vault: Vault,
  where: string,
  value: string,
): Promise<ConnectLink | undefined> {
  const row = await queryRow<Omit<ConnectLink, 'plan'> & { sealed: string }>(
    db,
    `select id, sealed_plan as sealed, is_relink as "isRelink", connected_at is not null as "isConnected"
     from syncline.connect_links where ${where}`,
    [value],
  );
  if (!row) return undefined;
  const { sealed, ...link } = row;
  return { ...link, plan: vault.open<LinkPlan>(sealed, ownerOf(link.id)) };
}

export const findLinkById = (db: Queryable, vault: Vault, id: string) => findLink(db, vault, 'id = $1', id);

export const findLinkBySecret = (db: Queryable, vault: Vault, secret: string) =>
  findLink(db, vault, 'secret_digest = $1 and expires_at > now()', hashSecret(secret));

export const findLinkByToken = (db: Queryable, vault: Vault, token: string) =>
  findLink(db, vault, 'token_digest = $1 and connected_at is not null', hashSecret(token));

/** The link that made an integration, if one did. */
export const findFirstLink = (db: Queryable, vault: Vault, integrationId: string) =>
  findLink(db, vault, 'integration_id = $1 and not is_relink', integrationId);

/** From then on it lasts a day, which is time to see the first sync and choose jobs. A link in an old mail opens nothing. */
export async function markConnected(db: Queryable, { id, plan }: ConnectLink): Promise<void> {
  await execute(
    db,
    `update syncline.connect_links set integration_id = $2, connected_at = now(), expires_at = now() + interval '1 day'
     where id = $1 and connected_at is null`,
    [id, plan.integrationId],
  );
}

/** Returns the link's keys: these, unless it has got others meanwhile. */
export function keepKeys(
  db: Database,
  vault: Vault,
  id: string,
  made: Record<string, string>,
): Promise<Record<string, string>> {
  return transaction(db, async (tx) => {
    const { keys = made, ...plan } = (await findLink(tx, vault, 'id = $1 for update', id))?.plan ?? {};
    await execute(tx, 'update syncline.connect_links set sealed_plan = $2 where id = $1', [
      id,
      vault.seal({ ...plan, keys }, ownerOf(id)),
    ]);
    return keys;
  });
}

/** Returns how many there have been. */
export async function countTry(db: Queryable, id: string): Promise<number> {
  const sql = 'update syncline.connect_links set tries = tries + 1 where id = $1 returning tries';
  return (await queryOne<{ tries: number }>(db, sql, [id])).tries;
}
