import type { Tokens, TokenStore } from '../../core/tokens.js';
import { hashSecret } from '../access/api-keys.js';
import { execute, queryRow, transaction, type Database, type Queryable } from '../database.js';
import { despiteOutage } from '../despite-outage.js';
import type { Vault } from '../access/vault.js';

export function tokenStore(db: Database, vault: Vault, integrationId: string): TokenStore {
  const owner = `the tokens of integration ${integrationId}`;

  async function read(from: Queryable, grant: string): Promise<Tokens | undefined> {
    const row = await queryRow<{ sealed: string }>(
      from,
      'select sealed_tokens as sealed from syncline.tokens where integration_id = $1 and grant_digest = $2',
      [integrationId, hashSecret(grant)],
    );
    return row && vault.open<Tokens>(row.sealed, owner);
  }

  async function save(to: Queryable, grant: string, tokens: Tokens): Promise<void> {
    await execute(
      to,
      `with superseded as (
         delete from syncline.tokens where integration_id = $1 and grant_digest <> $2 and saved_at < now() - interval '30 days')
       insert into syncline.tokens (integration_id, grant_digest, sealed_tokens) values ($1, $2, $3)
       on conflict (integration_id, grant_digest) do update set sealed_tokens = $3, saved_at = now()`,
      [integrationId, hashSecret(grant), vault.seal(tokens, owner)],
    );
  }

  return {
    read: (grant) => read(db, grant),
    async update(grant, change) {
      let unsaved: Tokens | undefined;
      try {
        return await transaction(db, async (tx) => {
          await execute(tx, "select pg_advisory_xact_lock(hashtext('syncline.tokens'), hashtext($1))", [
            integrationId,
          ]);
          const current = await read(tx, grant);
          const next = await change(current);
          if (next === current) return next;
          unsaved = next;
          await save(tx, grant, next);
          return next;
        });
      } catch (error) {
        const tokens = unsaved;
        if (!tokens?.refreshToken) throw error;
        // The old refresh token is spent.
        await despiteOutage(() => save(db, grant, tokens));
        return tokens;
      }
    },
  };
}
