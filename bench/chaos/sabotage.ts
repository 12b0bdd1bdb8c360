/** Ways to break the product from outside, so that each check can be seen to fail. */
import type { Client } from '@temporalio/client';
import { HOUSEKEEPING_SCHEDULE } from '../../workers/namespace.js';
import { TASK_QUEUE } from '../../workflows/messages/queues.js';

export interface Sabotage {
  /** Runs after the first sync. */
  sql?: string;
  afterWipe?: (temporal: Client) => Promise<unknown>;
}

let triggers = 0;

/** `body` can count on the sequence `sabotage`, which a rollback does not undo. */
function trigger(on: string, body: string): Sabotage {
  const name = `sabotage_${++triggers}`;
  return {
    sql: `create sequence if not exists sabotage;
      create function ${name}() returns trigger language plpgsql as $$ declare copy uuid := gen_random_uuid();
        begin ${body} return new; end $$;
      create trigger ${name} ${on} for each row when (pg_trigger_depth() = 0) execute function ${name}()`,
  };
}

export const SABOTAGES: Record<string, Sabotage> = {
  'keep-deleted': trigger('before update on syncline.records', 'new.deleted_at := null;'),

  'lose-change': trigger('before insert on syncline.changes', "new.muted := nextval('sabotage') % 10 = 0;"),

  'double-change': trigger(
    'after insert on syncline.changes',
    `if nextval('sabotage') % 10 = 0 then
       insert into syncline.events (id, type, integration_id, payload)
         select copy, type, integration_id, payload from syncline.events where id = new.event_id;
       insert into syncline.changes (event_id, position, integration_id, model, record_id, type, difference)
         values (copy, 0, new.integration_id, new.model, new.record_id, new.type, new.difference);
     end if;`,
  ),

  'forget-intent': trigger(
    'before update of progress on syncline.applications',
    `if new.progress->>'stage' = 'SENDING' then new.progress := old.progress; end if;
     if new.status = 'SUBMITTED' and old.progress->>'stage' <> 'QA' and nextval('sabotage') % 3 = 1 then raise 'sabotage'; end if;`,
  ),

  'double-outcome': trigger(
    'after insert on syncline.events',
    `if new.type in ('ai-apply-application-status-updated', 'write_finished') then
       insert into syncline.events (id, type, integration_id, payload)
         values (copy, new.type, new.integration_id, new.payload);
     end if;`,
  ),

  'lose-leaver': trigger(
    'before insert on syncline.events',
    "if new.type = 'employee_left' then new.type := 'employee_leaving'; end if;",
  ),

  'double-joiner': trigger(
    'after insert on syncline.changes',
    `insert into syncline.events (id, type, integration_id, payload)
       select copy, type, integration_id, payload from syncline.events where id = new.event_id and type = 'employee_joined';
     if found then
       insert into syncline.changes
         select * from jsonb_populate_record(new, jsonb_build_object('event_id', copy));
     end if;`,
  ),

  'keep-withheld': {
    sql: "update syncline.integrations set config = config || '{\"keep_fields\": {}}' where id = 'scim'",
  },

  'keep-erased': trigger('before delete on syncline.records', 'return null;'),

  'requeue-failed': trigger(
    'after insert on syncline.delivery_attempts',
    `update syncline.events set seq = nextval('syncline.event_seq')
     where id = new.event_id and new.outcome <> 'delivered'
       and exists (select from syncline.endpoint_lanes where endpoint_id = new.endpoint_id);`,
  ),

  'stale-jobs': { sql: 'drop trigger job_written on syncline.unified_records' },

  // Workers leave a Schedule alone that exists, and this one never fires.
  'no-housekeeping': {
    afterWipe: (temporal) =>
      temporal.schedule.create({
        scheduleId: HOUSEKEEPING_SCHEDULE,
        spec: {},
        action: { type: 'startWorkflow', workflowType: 'housekeepingWorkflow', taskQueue: TASK_QUEUE },
      }),
  },
};
