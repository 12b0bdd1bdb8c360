import { ConflictError } from '../core/errors.js';
import { afterDecision, type Decision } from '../core/sends/lifecycle.js';
import type { Resolution, WriteRequest, WriteStatus } from '../core/writes.js';
import type { Vault } from '../store/access/vault.js';
import { lockApplicationsOf } from '../store/apply/applications.js';
import { moveSend } from '../store/sends/move.js';
import { claimWrite, getWrite, insertWrite, type WriteIdentity } from '../store/writes/writes.js';
import { acceptSend } from './accept-send.js';
import type { ClientContext } from './context.js';
import { poll } from './poll.js';

/** Writes to providers. They are sealed, so users reach them through the HTTP API. */
export class Writes {
  constructor(private readonly context: ClientContext) {}

  /** Returns the write's id, or that of the one which it repeats. */
  start(
    vault: Vault,
    identity: WriteIdentity,
    action: string,
    prepare: () => Promise<WriteRequest>,
  ): Promise<string> {
    return acceptSend(this.context, vault, { kind: 'write', ...identity }, async () => {
      const request = await prepare();
      return (tx) => insertWrite(tx, vault, identity, action, request);
    });
  }

  /** The write once it has left PENDING, or as it stands after `waitMs` or when `signal` aborts. */
  wait(vault: Vault, id: string, waitMs: number, signal?: AbortSignal): Promise<WriteStatus> {
    const giveUpAt = Date.now() + waitMs;
    return poll(async () => {
      const write = await getWrite(this.context.db, vault, id);
      return write.status !== 'PENDING' || Date.now() >= giveUpAt || signal?.aborted ? write : undefined;
    });
  }

  /** It also settles the application that the write delivers. */
  resolve(
    vault: Vault,
    id: string,
    decision: Resolution,
    more: Omit<Decision, 'decision'> = {},
  ): Promise<void> {
    return this.context.signaller.transaction(async (tx, wake) => {
      // First, as a decision on an application locks them in this order too.
      const statuses = await lockApplicationsOf(tx, id);
      const write = await claimWrite(tx, vault, id, 'UNKNOWN');
      if (write?.progress.stage !== 'QA') {
        const { status } = await getWrite(tx, vault, id);
        throw new ConflictError(`The write is ${status}. Only an UNKNOWN one takes a decision.`);
      }
      const isRetry = decision === 'retry';
      if (isRetry && statuses.some((status) => status !== 'PENDING'))
        throw new ConflictError('Its application has ended, so the write cannot be sent again.');
      const given = { ...more, decision, confirm_not_received: isRetry || more.confirm_not_received };
      await moveSend({ tx, wake, vault }, write, afterDecision(write.progress, given));
    });
  }
}
