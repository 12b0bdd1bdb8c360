import { randomUUID } from 'node:crypto';
import type { Difference } from '../../core/changes/difference.js';
import type { LifecyclePayloads, LifecycleType } from '../../core/employees/events.js';
import { stringifyJson, type JsonObject } from '../../core/json.js';
import { EMPLOYEES } from '../../core/privacy/people.js';
import { currentTraceparent } from '../../core/tracing.js';
import { afterCommit, execute, type Transaction } from '../database.js';
import { numberStragglers } from './events.js';

export type LifecycleEntry = {
  [Type in LifecycleType]: {
    type: Type;
    payload: LifecyclePayloads[Type];
    employee: JsonObject;
    /** Of a move: the fields that had another value. */
    previous?: JsonObject;
  };
}[LifecycleType];

/**
 * Logs the events in order. Each one's employee is a row of syncline.changes, where every erasure finds it. That row
 * has the event's type, which keeps it out of the record's history.
 */
export async function appendLifecycleEvents(
  tx: Transaction,
  integrationId: string,
  entries: readonly LifecycleEntry[],
): Promise<void> {
  if (entries.length === 0) return;
  const differences = entries.map(({ payload, employee, previous = {} }): Difference => {
    const fields = Object.entries(employee).map(([key, value]) =>
      Object.hasOwn(previous, key) ? { key, value, previousValue: previous[key] } : { key, value },
    );
    return { type: 'changed', model: EMPLOYEES, recordId: payload.employee_id, fields, paths: [] };
  });
  await execute(
    tx,
    `with given as (
       select * from unnest($3::uuid[], $4::text[], $5::json[], $6::text[], $7::json[])
         with ordinality as given (id, type, payload, employee_id, difference, place)
     ), employees as (
       insert into syncline.changes (event_id, position, integration_id, model, record_id, type, difference)
       select id, 0, $1, $2, employee_id, type, difference from given)
     insert into syncline.events (id, type, integration_id, payload, traceparent)
     select id, type, $1, payload, $8 from given order by place`,
    [
      integrationId,
      EMPLOYEES,
      entries.map(() => randomUUID()),
      entries.map(({ type }) => type),
      entries.map(({ payload }) => stringifyJson(payload)),
      entries.map(({ payload }) => payload.employee_id),
      differences.map((difference) => stringifyJson(difference)),
      currentTraceparent(),
    ],
  );
  afterCommit(tx, numberStragglers);
}
