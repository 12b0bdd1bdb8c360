-- Up Migration

create sequence syncline.event_seq;

create table syncline.events (
  id uuid primary key,
  -- Null only inside the transaction that writes the event.
  seq bigint unique,
  type text not null,
  integration_id text collate "C",
  payload json not null,
  created_at timestamptz(3) not null default now()
);
create index on syncline.events (integration_id, seq);
create index on syncline.events (created_at);

-- Numbers events in commit order, so that a reader at a cursor never misses one: the lock is released only
-- once the commit is visible. It is taken inside COMMIT, where a frozen client cannot keep holding it.
create function syncline.number_event() returns trigger language plpgsql as $$
begin
  perform pg_advisory_xact_lock(hashtext('syncline.events'));
  update syncline.events set seq = nextval('syncline.event_seq'), created_at = clock_timestamp() where id = new.id;
  perform pg_notify('syncline_events', '');
  return null;
end $$;

create constraint trigger number_event after insert on syncline.events
  deferrable initially deferred for each row execute function syncline.number_event();

-- The differences of each workflow_data_change event.
create table syncline.changes (
  event_id uuid not null,
  position integer not null,
  integration_id text collate "C" not null,
  model text collate "C" not null,
  record_id text collate "C" not null,
  type text not null,
  difference json not null,
  -- The integration's monitor did not let it through. It stays in the history, but is not delivered.
  muted boolean not null default false,
  primary key (event_id, position)
);
create index on syncline.changes (integration_id, model, record_id);

-- One row. A reader whose cursor is below it has missed events that retention erased.
create table syncline.event_horizon (erased_through bigint not null);
insert into syncline.event_horizon values (0);
