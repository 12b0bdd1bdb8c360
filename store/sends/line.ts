import type { Progress, SendKind } from '../../core/sends/lifecycle.js';
import { progressOf } from '../../core/sends/write-progress.js';
import type { WorkflowRef } from '../../core/wakeups.js';
import type { WriteStatus } from '../../core/writes.js';
import { hashSecret } from '../access/api-keys.js';
import {
  execute,
  queryRow,
  queryRows,
  transaction,
  type Database,
  type Queryable,
  type Transaction,
} from '../database.js';
import type { Wake } from '../wakeups.js';

/**
 * Sends about one subject, such as a candidate or an application, go one at a time, in the order asked. A send is in
 * line while its row has a `subject`. It gets that, and its place, at the first attempt of any send beside it.
 */

const LINES = {
  write: { table: 'writes', scope: 'integration_id', order: 'seq', isDue: "status = 'PENDING'" },
  application: {
    table: 'applications',
    scope: 'posting_id',
    order: 'id',
    isDue: "status = 'PENDING' and progress->>'stage' in ('QUEUED', 'SENDING')",
  },
};

/** A write or an application. */
export interface SendRef extends WorkflowRef {
  kind: SendKind;
}

export async function findProgress(db: Queryable, { kind, id }: SendRef): Promise<Progress | undefined> {
  const row = await queryRow<{ status: WriteStatus['status']; progress?: Progress }>(
    db,
    `select status${kind === 'write' ? '' : ', progress'} from syncline.${LINES[kind].table} where id = $1`,
    [id],
  );
  return row && (row.progress ?? progressOf(row));
}

/** A process of 0.1.0 closes a send without taking it out of the line. */
const IS_OPEN = "status in ('PENDING', 'UNKNOWN')";

/** Gives places to a send and to those that were asked for before it, of the same integration or posting. */
export function joinLine(
  db: Database,
  { kind, id }: SendRef,
  subjectOf: (tx: Transaction, id: string) => Promise<string | undefined>,
): Promise<void> {
  const { table, scope, order, isDue } = LINES[kind];
  return transaction(db, async (tx) => {
    // Under this lock, places are given and committed in the same order.
    const own = await queryRow<{ scope: string; position: string }>(
      tx,
      `select ${scope} as scope, ${order} as position, pg_advisory_xact_lock(hashtext('syncline.${table}'), hashtext(${scope}))
       from syncline.${table} where id = $1 and subject is null and ${isDue}`,
      [id],
    );
    if (!own) return;
    const newcomers = await queryRows<{ id: string }>(
      tx,
      `select id from syncline.${table} where ${scope} = $1 and ${order} <= $2 and subject is null and ${isDue}
       order by ${order} for no key update`,
      [own.scope, own.position],
    );
    for (const newcomer of newcomers) {
      const subject = (await subjectOf(tx, newcomer.id)) ?? newcomer.id;
      await execute(
        tx,
        `update syncline.${table} set subject = $2, place = nextval('syncline.places') where id = $1`,
        [newcomer.id, hashSecret(`${own.scope} ${subject}`)],
      );
    }
  });
}

/** The id of the first send in this one's line, unless that is itself. */
export async function findSendAhead(db: Queryable, { kind, id }: SendRef): Promise<string | undefined> {
  const { table } = LINES[kind];
  // The lock waits for a send that is leaving now, which may not have seen this one to wake it.
  const ahead = await queryRow<{ id: string }>(
    db,
    `select ahead.id from syncline.${table} as own join syncline.${table} as ahead using (subject)
     where own.id = $1 and ahead.place < own.place and ahead.${IS_OPEN} order by ahead.place limit 1 for share of ahead`,
    [id],
  );
  return ahead?.id;
}

/** Wakes the next in line. The caller has claimed the send. */
export async function leaveLine(tx: Transaction, wake: Wake, { kind, id }: SendRef): Promise<void> {
  const { table } = LINES[kind];
  const next = await queryRow<{ id: string }>(
    tx,
    `with leaving as (update syncline.${table} set subject = null, place = null where id = $1)
     select id from syncline.${table}
     where subject = (select subject from syncline.${table} where id = $1) and id <> $1 and ${IS_OPEN} order by place limit 1`,
    [id],
  );
  if (next) await wake({ kind, id: next.id });
}
