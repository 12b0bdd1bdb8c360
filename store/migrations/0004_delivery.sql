-- Up Migration

create table syncline.endpoints (
  id uuid primary key,
  config json not null,
  sealed_secrets text not null,
  event_types text[] not null,
  integration_ids text[],
  -- The seq of the last event that is dealt with.
  cursor bigint not null,
  disabled_reason text,
  -- Set while the receiver fails: see Outage in core/endpoints.
  outage json,
  warnings text[] not null default '{}',
  -- When its workflow was last signalled or seen working. While this is recent, no one signals it again.
  awake_at timestamptz,
  fence bigint not null default nextval('syncline.fences'),
  created_at timestamptz not null default now()
);

-- Events outside an endpoint's usual order: those that wait for a replay, and those that were set aside.
create table syncline.endpoint_events (
  endpoint_id uuid not null references syncline.endpoints on delete cascade,
  event_id uuid not null references syncline.events on delete cascade,
  set_aside_reason text,
  primary key (endpoint_id, event_id)
);
create index on syncline.endpoint_events (event_id);

-- Changes that wait to be merged into one of Kombo's data-changed webhooks.
create table syncline.debounced_changes (
  endpoint_id uuid not null references syncline.endpoints on delete cascade,
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  models text[] not null,
  last_event_id uuid not null,
  not_before timestamptz not null default '-infinity',
  primary key (endpoint_id, integration_id)
);

create table syncline.delivery_attempts (
  id bigint generated always as identity primary key,
  endpoint_id uuid not null references syncline.endpoints on delete cascade,
  event_id uuid not null,
  event_type text not null,
  purpose text not null,
  outcome text not null,
  status integer,
  error text,
  duration_ms integer not null,
  attempted_at timestamptz not null default now()
);
create index on syncline.delivery_attempts (endpoint_id, id);
create index on syncline.delivery_attempts (attempted_at);

-- A lease for each provider's event stream, so that one worker listens to it, and where that stream has got to.
create table syncline.streams (
  key text collate "C" primary key,
  owner uuid not null,
  expires_at timestamptz not null,
  cursor text
);
