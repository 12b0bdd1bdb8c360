import type { SendKind } from '../core/sends/lifecycle.js';
import type { Vault } from '../store/access/vault.js';
import type { Transaction } from '../store/database.js';
import { findRepeated, insertOnce, type SendIdentity } from '../store/sends/repeats.js';
import type { ClientContext } from './context.js';

/**
 * Stores a send and starts its workflow. `prepare` checks the request, and gives the function that inserts it. A repeat
 * returns the first one's id whatever those checks say by now.
 */
export async function acceptSend(
  { db, signaller }: ClientContext,
  vault: Vault,
  { kind, ...identity }: SendIdentity & { kind: SendKind },
  prepare: () => Promise<(tx: Transaction) => Promise<string>>,
): Promise<string> {
  const repeated = await findRepeated(db, vault, identity);
  if (repeated) return repeated;
  try {
    const insert = await prepare();
    return await signaller.transaction(async (tx, wake) => {
      const id = await insertOnce(tx, vault, identity, () => insert(tx));
      await wake({ kind, id });
      return id;
    });
  } catch (error) {
    // Its twin may have come first, and spent the token.
    return (await findRepeated(db, vault, identity)) ?? Promise.reject(error as Error);
  }
}
