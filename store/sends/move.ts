/** Stores each move of a send. An application and the write that delivers it take a decision together. */
import { handOver, receiptOfWrite, type Move, type Progress } from '../../core/sends/lifecycle.js';
import type { Vault } from '../access/vault.js';
import { claimApplicationsOf, moveApplication, type ClaimedApplication } from '../apply/applications.js';
import type { Transaction } from '../database.js';
import type { Wake } from '../wakeups.js';
import { claimWrite, moveWrite, type ClaimedWrite } from '../writes/writes.js';
import { leaveLine } from './line.js';

export type ClaimedSend = ClaimedWrite | ClaimedApplication;

export interface Change {
  tx: Transaction;
  wake: Wake;
  /** The library has none. The application's workflow then closes its write. */
  vault?: Vault;
}

export async function moveSend(change: Change, send: ClaimedSend, move: Move): Promise<void> {
  const { tx, wake, vault } = change;
  const { stage } = move.progress;
  if (send.kind === 'application') await moveApplication(tx, send, move);
  else if (vault) await moveWrite(tx, vault, send, move);
  // Its workflow waits for a person.
  if (send.progress.stage === 'QA' && stage !== 'QA') await wake(send);

  const staysInLine = stage === 'QA' ? send.kind === 'write' && send.isOrderSensitive : stage === 'QUEUED';
  if (!staysInLine) await leaveLine(tx, wake, send);

  if (send.kind === 'application') return closeWrite(change, send.writeId, move);
  if (send.progress.stage !== 'QA') return;
  const followed = stage === 'QUEUED' ? handOver(receiptOfWrite(send.id), Date.now(), move.note) : move;
  for (const application of await claimApplicationsOf(tx, send.id))
    await moveSend(change, application, followed);
}

const isFinal = ({ stage }: Progress) => stage === 'SUBMITTED' || stage === 'FAILED';

/** Ends an UNKNOWN write as its application has ended, so that it cannot be sent again. */
export async function closeWrite(change: Change, writeId: string | null, move: Move): Promise<void> {
  const { tx, vault } = change;
  const write =
    vault && writeId && isFinal(move.progress) && (await claimWrite(tx, vault, writeId, 'UNKNOWN'));
  if (write) await moveSend(change, write, move);
}
