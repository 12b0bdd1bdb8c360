import { randomUUID } from 'node:crypto';
import { ConflictError } from '../core/errors.js';
import type { Resolution, WriteRequest, WriteStatus } from '../core/writes.js';
import { transaction } from '../store/database.js';
import { getIntegration } from '../store/integrations.js';
import type { Vault } from '../store/access/vault.js';
import {
  claimWrite,
  concludeWrite,
  findEarlierWrite,
  getWrite,
  insertWrite,
  saveWrite,
  type WriteIdentity,
} from '../store/writes/writes.js';
import { changedSignal } from '../workflows/messages/apply.js';
import { WRITE_WORKFLOW, writeWorkflowId } from '../workflows/messages/write.js';
import type { ClientContext } from './context.js';
import { Doorbell } from './doorbell.js';
import { poll } from './poll.js';
import { signalWithStart } from './temporal.js';

/** Writes to providers. They are sealed, so users reach them through the HTTP API. */
export class Writes {
  private readonly doorbell: Doorbell;

  constructor(private readonly context: ClientContext) {
    const send = (id: string) =>
      signalWithStart(context.temporal, WRITE_WORKFLOW, writeWorkflowId(id), id, changedSignal);
    this.doorbell = new Doorbell(send, context.onError);
  }

  /** Returns the write's id. A repeat returns the first one's and skips `prepare`, whose checks may fail by now. */
  async start(
    vault: Vault,
    identity: WriteIdentity,
    action: string,
    prepare: () => Promise<WriteRequest>,
  ): Promise<string> {
    const { db } = this.context;
    for (;;) {
      const earlier = await findEarlierWrite(db, vault, identity);
      if (earlier?.isSameRequest) return earlier.id;
      if (earlier)
        throw new ConflictError('This Idempotency-Key was used for another request. Send a new key.');
      const id = randomUUID();
      if (!(await insertWrite(db, vault, { ...identity, id, action, request: await prepare() }))) continue;
      this.doorbell.ring(id);
      return id;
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

  async resolve(vault: Vault, id: string, decision: Resolution): Promise<void> {
    await transaction(this.context.db, async (tx) => {
      const write = await claimWrite(tx, vault, id, 'UNKNOWN');
      const { status, error } = await getWrite(tx, vault, id);
      if (!write) throw new ConflictError(`The write is ${status}. Only an UNKNOWN one takes a decision.`);
      if (decision === 'retry')
        return saveWrite(tx, vault, { ...write, journal: { done: write.journal.done } });
      const verdict =
        decision === 'failed'
          ? ({ status: 'FAILED', error } as const)
          : ({ status: 'SUCCEEDED', error: null } as const);
      await concludeWrite(tx, vault, await getIntegration(tx, write.integrationId), write, verdict);
    });
    if (decision === 'retry') this.doorbell.ring(id);
  }

  close(): Promise<void> {
    return this.doorbell.close();
  }
}
