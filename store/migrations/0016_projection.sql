-- Up Migration

-- What an integration's unified records are built from. See core/projection/state.ts.
create table syncline.projections (
  integration_id text collate "C" primary key references syncline.integrations on delete cascade,
  state json not null
);

-- The work that is owed on them, in order. A task waits while its run has yet to fetch a model in `awaits`.
create table syncline.projection_tasks (
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  seq bigint generated always as identity,
  cause text not null,
  model text not null,
  awaits text[] not null,
  task json not null,
  primary key (integration_id, seq)
);

-- Set if the record will change by itself: the day, and the id of the provider's record to build it from.
alter table syncline.unified_records add next_change_on date, add source_id text collate "C";
