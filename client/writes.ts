import { randomUUID } from 'node:crypto';
import { ConflictError } from '../core/errors.js';
import type { Resolution, WriteRequest, WriteStatus } from '../core/writes.js';
import type { Vault } from '../store/access/vault.js';
import { leaveLine } from '../store/sends/line.js';
import {
  claimWrite,
  concludeWrite,
  findEarlierWrite,
  getWrite,
  insertWrite,
  saveWrite,
  type WriteIdentity,
} from '../store/writes/writes.js';
import type { ClientContext } from './context.js';
import { poll } from './poll.js';

/** Writes to providers. They are sealed, so users reach them through the HTTP API. */
export class Writes {
  constructor(private readonly context: ClientContext) {}

  /** Returns the write's id. A repeat returns the first one's and skips `prepare`, whose checks may fail by now. */
  async start(
    vault: Vault,
    identity: WriteIdentity,
    action: string,
    prepare: () => Promise<WriteRequest>,
  ): Promise<string> {
    const { db, signaller } = this.context;
    for (;;) {
      const earlier = await findEarlierWrite(db, vault, identity);
      if (earlier?.isSameRequest) return earlier.id;
      if (earlier)
        throw new ConflictError('This Idempotency-Key was used for another request. Send a new key.');
      const write = { ...identity, id: randomUUID(), action, request: await prepare() };
      const isStored = await signaller.transaction(async (tx, wake) => {
        if (!(await insertWrite(tx, vault, write))) return false;
        await wake({ kind: 'write', id: write.id });
        return true;
      });
      if (isStored) return write.id;
    }
  }

  /** The write once it has left PENDING, or as it stands after `waitMs`. */
  wait(vault: Vault, id: string, waitMs: number): Promise<WriteStatus> {
    const giveUpAt = Date.now() + waitMs;
    return poll(async () => {
      const write = await getWrite(this.context.db, vault, id);
      return write.status !== 'PENDING' || Date.now() >= giveUpAt ? write : undefined;
    });
  }

  resolve(vault: Vault, id: string, decision: Resolution): Promise<void> {
    const ref = { kind: 'write', id } as const;
    return this.context.signaller.transaction(async (tx, wake) => {
      const write = await claimWrite(tx, vault, id, 'UNKNOWN');
      const { status, error } = await getWrite(tx, vault, id);
      if (!write) throw new ConflictError(`The write is ${status}. Only an UNKNOWN one takes a decision.`);
      await wake(ref);
      if (decision === 'retry')
        return saveWrite(tx, vault, { ...write, journal: { done: write.journal.done } });
      await concludeWrite(
        tx,
        vault,
        write,
        decision === 'failed' ? { status: 'FAILED', error } : { status: 'SUCCEEDED', error: null },
      );
      await leaveLine(tx, wake, ref);
    });
  }
}
