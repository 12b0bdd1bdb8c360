-- Up Migration

-- A row says that Postgres holds something which a workflow has not seen. See store/wakeups.ts.
create table syncline.wakeups (
  kind text collate "C" not null,
  id text collate "C" not null,
  reason text not null,
  primary key (kind, id)
);

-- When it was last paused or resumed, so that an older signal cannot undo that.
alter table syncline.integrations add paused_set_at timestamptz;

-- Sends about one subject stand in line. See store/sends/line.ts.
create sequence syncline.places;
alter table syncline.writes add subject text collate "C", add place bigint;
alter table syncline.applications add subject text collate "C", add place bigint;

-- The ids in a write's result, by which retention erases it with those records.
alter table syncline.writes add record_ids text[] collate "C";

-- gap_id is set when retention erases events that the endpoint has not had. It is the id of the event that says so.
-- server_url is where its maker reached Syncline, for links in its messages.
alter table syncline.endpoints add gap_id uuid, add server_url text;

-- Who is renewing an integration's token.
create table syncline.token_leases (
  key text collate "C" primary key,
  owner uuid not null,
  expires_at timestamptz not null
);

-- The rest serves processes and libraries of 0.1.0, which know no wakeups. They alone use the columns
-- requests.signalled, applications.signal_owed and endpoints.awake_at.

-- 0.1.0 picks its signal by `kind`. Its `pause`, `resume` and `dataChanged` only meant "wake" and would now be taken
-- as commands, so it is steered to `reconfigure`, which still only wakes. The true kind stays in `request`.
create function syncline.adopt_request() returns trigger language plpgsql as $$
begin
  if new.kind in ('pause', 'resume') then
    update syncline.integrations set paused_set_at = clock_timestamp() where id = new.integration_id;
  end if;
  insert into syncline.wakeups values ('integration', new.integration_id, 'command')
    on conflict (kind, id) do update set reason = 'command';
  if new.kind <> 'sync' then new.kind := 'reconfigure'; end if;
  return new;
end $$;
create trigger adopt_request before insert on syncline.requests
  for each row when (not new.signalled) execute function syncline.adopt_request();
update syncline.requests set kind = 'reconfigure' where not signalled and kind <> 'sync';

create function syncline.adopt_decision() returns trigger language plpgsql as $$
begin
  insert into syncline.wakeups values ('application', new.id, 'command')
    on conflict (kind, id) do update set reason = 'command';
  return new;
end $$;
create trigger adopt_decision before update of signal_owed on syncline.applications
  for each row when (new.signal_owed) execute function syncline.adopt_decision();
