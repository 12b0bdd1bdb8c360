-- Up Migration

create sequence syncline.fences;

create table syncline.integrations (
  id text collate "C" primary key,
  provider text not null,
  label text,
  -- The provider's id for the customer, by which its webhooks arrive.
  account_id text,
  sealed_credentials text not null,
  -- A keyed digest, so that each distinct secret is tried once on a webhook that names no known account.
  webhook_secret_digest text,
  config jsonb not null,
  paused boolean not null default false,
  deleting boolean not null default false,
  -- Only the activity attempt that holds the current value may write.
  fence bigint not null default nextval('syncline.fences'),
  progress jsonb not null,
  created_at timestamptz not null default now()
);
create index on syncline.integrations (provider, account_id);

create table syncline.model_states (
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  model text collate "C" not null,
  state json not null,
  primary key (integration_id, model)
);

create table syncline.runs (
  id uuid primary key default gen_random_uuid(),
  seq bigint generated always as identity,
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  trigger text not null,
  status text not null default 'RUNNING',
  models text[] not null,
  remaining_models text[] not null,
  fetched integer not null default 0,
  added integer not null default 0,
  changed integer not null default 0,
  removed integer not null default 0,
  held integer not null default 0,
  warnings text[] not null default '{}',
  error jsonb,
  waiting_until timestamptz,
  started_at timestamptz not null default clock_timestamp(),
  progressed_at timestamptz not null default clock_timestamp(),
  finished_at timestamptz
);
create index on syncline.runs (integration_id, seq);
create unique index one_open_run on syncline.runs (integration_id) where status = 'RUNNING';
create index on syncline.runs (finished_at);

-- The inbox of each integration's workflow.
create table syncline.requests (
  id bigint generated always as identity primary key,
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  kind text not null,
  request json not null,
  signalled boolean not null default false,
  -- A `sync` request outlives being taken, so that its caller can find the run.
  run_id uuid references syncline.runs on delete cascade,
  created_at timestamptz not null default now()
);
create index on syncline.requests (integration_id) where run_id is null;
create index on syncline.requests (run_id) where run_id is not null;

create table syncline.webhook_receipts (
  integration_id text collate "C" not null,
  event_digest uuid not null,
  received_at timestamptz not null default now(),
  primary key (integration_id, event_digest)
);
create index on syncline.webhook_receipts (received_at);

-- Unlogged: it is written on every request, and the next response rebuilds it.
create unlogged table syncline.rate_budgets (
  key text collate "C" primary key,
  -- Counts windows, so that a late response cannot be taken for news of the next one.
  generation bigint not null,
  probing boolean not null,
  -- Null when the provider states no limit.
  remaining integer,
  resets_at timestamptz not null
);
