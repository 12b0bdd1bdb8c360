import { randomUUID } from 'node:crypto';
import type { EventPayloads, EventType } from '../core/events.js';
import { stringifyJson } from '../core/json.js';
import { execute, type Queryable } from './database.js';

/** The event takes its place in the log when the transaction commits. */
export async function appendEvent<Type extends EventType>(
  db: Queryable,
  type: Type,
  payload: EventPayloads[Type],
): Promise<string> {
  const id = randomUUID();
  const integrationId = 'workflowId' in payload ? payload.workflowId : null;
  await execute(
    db,
    'insert into syncline.events (id, type, integration_id, payload) values ($1, $2, $3, $4)',
    [id, type, integrationId, stringifyJson(payload)],
  );
  return id;
}
