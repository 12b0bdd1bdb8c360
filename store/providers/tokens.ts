import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { backoffMs } from '../../core/backoff.js';
import { SECOND } from '../../core/duration.js';
import { TokenBusyError, type Tokens, type TokenStore } from '../../core/tokens.js';
import { hashSecret } from '../access/api-keys.js';
import type { Vault } from '../access/vault.js';
import { execute, queryRow, type Database } from '../database.js';
import { despiteOutage } from '../despite-outage.js';
import { holdLease, releaseLease, type Lease } from '../leases.js';

/** Longer than a request for a token may take. */
const LEASE_MS = 30 * SECOND;
const POLL_BACKOFF = { firstMs: 20, maxMs: SECOND };

/** Waits long enough to outlast a holder who has died. */
async function awaitLease(db: Database, lease: Lease): Promise<void> {
  const giveUpAt = Date.now() + LEASE_MS + 5 * SECOND;
  for (let tries = 1; !(await holdLease(db, lease, LEASE_MS)); tries++) {
    if (Date.now() > giveUpAt) throw new TokenBusyError();
    await sleep(backoffMs(tries, POLL_BACKOFF));
  }
}

export function tokenStore(db: Database, vault: Vault, integrationId: string): TokenStore {
  const owner = `the tokens of integration ${integrationId}`;

  async function read(grant: string): Promise<Tokens | undefined> {
    const row = await queryRow<{ sealed: string }>(
      db,
      'select sealed_tokens as sealed from syncline.tokens where integration_id = $1 and grant_digest = $2',
      [integrationId, hashSecret(grant)],
    );
    return row && vault.open<Tokens>(row.sealed, owner);
  }

  async function save(grant: string, tokens: Tokens): Promise<void> {
    await execute(
      db,
      `with superseded as (
         delete from syncline.tokens where integration_id = $1 and grant_digest <> $2 and saved_at < now() - interval '30 days')
       insert into syncline.tokens (integration_id, grant_digest, sealed_tokens) values ($1, $2, $3)
       on conflict (integration_id, grant_digest) do update set sealed_tokens = $3, saved_at = now()`,
      [integrationId, hashSecret(grant), vault.seal(tokens, owner)],
    );
  }

  return {
    read,
    async update(grant, change) {
      const lease: Lease = { table: 'token_leases', key: integrationId, owner: randomUUID() };
      await awaitLease(db, lease);
      try {
        const current = await read(grant);
        const next = await change(current);
        // The old refresh token is spent by now, so the new one must be kept.
        if (next !== current) await despiteOutage(() => save(grant, next));
        return next;
      } finally {
        // If this fails, the lease runs out.
        await releaseLease(db, lease).catch(() => {});
      }
    },
  };
}
