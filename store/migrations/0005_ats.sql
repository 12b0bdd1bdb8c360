-- Up Migration

create table syncline.tokens (
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  -- Of what the tokens were first granted for, so that new credentials start afresh. It is not keyed: a new
  -- encryption key must still find the only live refresh token.
  grant_digest text collate "C" not null,
  sealed_tokens text not null,
  saved_at timestamptz not null default now(),
  primary key (integration_id, grant_digest)
);

-- Connections that wait for the customer's consent. The integration may not exist yet.
create table syncline.consents (
  state_digest text collate "C" primary key,
  integration_id text collate "C" not null,
  sealed_request text not null,
  expires_at timestamptz not null
);

-- Records in the unified model, rebuilt in the transaction that changes what they are made of.
-- A provider that speaks this model itself is served from syncline.records.
create table syncline.unified_records (
  integration_id text collate "C" not null,
  model text collate "C" not null,
  id text collate "C" not null,
  data jsonb not null,
  changed_at timestamptz(3) not null,
  deleted_at timestamptz(3),
  primary key (integration_id, model, id)
);
-- As on syncline.records, the predicate hides this index from lookups by id.
create index on syncline.unified_records (integration_id, model, changed_at) where changed_at > '-infinity';
create index on syncline.unified_records ((data->>'remote_id'));
create index on syncline.unified_records (deleted_at) where deleted_at is not null;

-- The ids by which records point to others, for the fields that unified mappings join on.
create table syncline.record_references (
  integration_id text collate "C" not null,
  model text collate "C" not null,
  record_id text collate "C" not null,
  field text collate "C" not null,
  target_id text collate "C" not null
);
-- No shared prefix, so that the planner cannot take one for the other while it has no statistics.
create index on syncline.record_references (integration_id, model, record_id) where record_id > '';
create index on syncline.record_references (target_id, field, integration_id, model);

-- A row here says that a record's file is whole.
create table syncline.files (
  integration_id text collate "C" not null,
  model text collate "C" not null,
  record_id text collate "C" not null,
  content_type text not null,
  size integer not null,
  chunks integer not null,
  primary key (integration_id, model, record_id)
);

create table syncline.file_chunks (
  integration_id text collate "C" not null,
  model text collate "C" not null,
  record_id text collate "C" not null,
  position integer not null,
  bytes bytea not null,
  primary key (integration_id, model, record_id, position)
);

create table syncline.writes (
  id uuid primary key,
  seq bigint generated always as identity,
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  action text not null,
  -- Where it is null, the request itself stands for it, until the write fails.
  idempotency_key text collate "C",
  request_digest text collate "C" not null,
  -- Erased once the write has succeeded or failed.
  sealed_request text,
  sealed_journal text not null,
  status text not null default 'PENDING',
  error jsonb,
  -- Only the activity attempt that holds the current value may write.
  fence bigint not null default 0,
  created_at timestamptz not null default now(),
  finished_at timestamptz
);
create unique index on syncline.writes (integration_id, idempotency_key);
create unique index on syncline.writes (integration_id, request_digest)
  where idempotency_key is null and status <> 'FAILED';
create index on syncline.writes (integration_id, seq);
create index on syncline.writes (id) where status = 'PENDING';
create index on syncline.writes (integration_id) where status = 'UNKNOWN';
create index on syncline.writes (finished_at);

create table syncline.job_exposure (
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  -- `*` stands for every job that has no row of its own.
  job_id text collate "C" not null,
  exposed boolean not null,
  primary key (integration_id, job_id)
);

create table syncline.job_links (
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  -- The user's id of their own job.
  id text collate "C" not null,
  given jsonb not null,
  job_id text collate "C",
  matched_by text,
  status text not null,
  inactive_reason text,
  updated_at timestamptz(3) not null default now(),
  primary key (integration_id, id)
);
create index on syncline.job_links (job_id);
