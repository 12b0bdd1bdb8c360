import { randomUUID } from 'node:crypto';
import type { LinkPlan } from '../../core/connect-links.js';
import {
  execute,
  queryOne,
  queryRow,
  queryRows,
  transaction,
  type Database,
  type Queryable,
} from '../database.js';
import { hashSecret, randomSecret } from './api-keys.js';
import type { Vault } from './vault.js';

export interface ConnectLink {
  id: string;
  plan: LinkPlan;
  isRelink: boolean;
  /** A visitor has made the integration through it, or has given it working credentials. */
  isConnected: boolean;
  isExpired: boolean;
  closedAs: 'finished' | 'superseded' | null;
  tries: number;
  previews: number;
  progress: LinkProgress;
}

export interface LinkProgress {
  /** The models that the credentials were saved without trying. */
  untried?: string[];
  /** No job is exposed until the customer has chosen. */
  awaitsJobs?: boolean;
  /** A file was accepted through it. */
  hasFile?: boolean;
  /** The page's mark of the last file that it accepted, by which it learns of that after a lost answer. */
  receipt?: string;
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

async function findLinks(db: Queryable, vault: Vault, where: string, value: string): Promise<ConnectLink[]> {
  const rows = await queryRows<Omit<ConnectLink, 'plan'> & { sealed: string }>(
    db,
    `select id, sealed_plan as sealed, is_relink as "isRelink", connected_at is not null as "isConnected",
       expires_at <= now() as "isExpired", closed_as as "closedAs", tries, previews, progress
     from syncline.connect_links where ${where}`,
    [value],
  );
  return rows.map(({ sealed, ...link }) => ({
    ...link,
    plan: vault.open<LinkPlan>(sealed, ownerOf(link.id)),
  }));
}

const findLink = async (...query: Parameters<typeof findLinks>) => (await findLinks(...query)).at(0);

export const findOpenLinks = (db: Queryable, vault: Vault, integrationId: string) =>
  findLinks(db, vault, 'integration_id = $1 and expires_at > now()', integrationId);

export const findLinkById = (db: Queryable, vault: Vault, id: string) => findLink(db, vault, 'id = $1', id);

/** Finds one that is expired or closed, too. */
export const findLinkBySecret = (db: Queryable, vault: Vault, secret: string) =>
  findLink(db, vault, 'secret_digest = $1', hashSecret(secret));

export const findLinkByToken = (db: Queryable, vault: Vault, token: string) =>
  findLink(db, vault, 'token_digest = $1 and connected_at is not null', hashSecret(token));

/** The link that made an integration, if one did. */
export const findFirstLink = (db: Queryable, vault: Vault, integrationId: string) =>
  findLink(db, vault, 'integration_id = $1 and not is_relink', integrationId);

/**
 * From the first time on it lasts a day, which is time to see the first sync and choose jobs. A link in an old mail
 * opens nothing. False if it has been closed meanwhile.
 */
export async function markConnected(
  db: Queryable,
  { id, plan }: ConnectLink,
  progress: LinkProgress = {},
): Promise<boolean> {
  const row = await queryRow(
    db,
    `update syncline.connect_links set integration_id = $2, progress = progress || $3,
       connected_at = coalesce(connected_at, now()),
       expires_at = case when connected_at is null then now() + interval '1 day' else expires_at end
     where id = $1 and closed_as is null returning id`,
    [id, plan.integrationId, JSON.stringify(progress)],
  );
  return row !== undefined;
}

export async function markJobsChosen(db: Queryable, integrationId: string): Promise<void> {
  const sql = `update syncline.connect_links set progress = progress - 'awaitsJobs' where integration_id = $1`;
  await execute(db, sql, [integrationId]);
}

/** They expire too, which is all that the previous release looks at. */
export async function closeLinks(
  db: Queryable,
  ids: string[],
  as: NonNullable<ConnectLink['closedAs']>,
): Promise<void> {
  const sql = `update syncline.connect_links set closed_as = $2, expires_at = now()
    where id = any($1) and closed_as is null`;
  await execute(db, sql, [ids, as]);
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
export async function countUse(
  db: Queryable,
  id: string,
  use: 'tries' | 'previews',
  by = 1,
): Promise<number> {
  const sql = `update syncline.connect_links set ${use} = ${use} + $2 where id = $1 returning ${use} as count`;
  return (await queryOne<{ count: number }>(db, sql, [id, by])).count;
}
