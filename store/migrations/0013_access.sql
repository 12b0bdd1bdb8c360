-- Up Migration

-- Null is all, as for the keys that exist.
alter table syncline.api_keys add scopes text[], add integrations text[];

-- It outlives what it is about, since deleting is an action too.
create table syncline.operator_actions (
  seq bigint generated always as identity primary key,
  at timestamptz not null default now(),
  key_name text not null,
  action text not null,
  route text not null,
  integration_id text collate "C",
  subject text collate "C"
);
create index on syncline.operator_actions (integration_id, seq);
create index on syncline.operator_actions (subject, seq);
create index on syncline.operator_actions (at);

create table syncline.connect_links (
  id uuid primary key,
  secret_digest text not null unique,
  token_digest text not null unique,
  sealed_plan text not null,
  is_relink boolean not null,
  -- Null until the link has made its integration. The link goes with it, lest it open a later one of the same id.
  integration_id text collate "C" references syncline.integrations on delete cascade,
  connected_at timestamptz,
  tries integer not null default 0,
  expires_at timestamptz not null
);
create index on syncline.connect_links (integration_id);

-- Whom a write is about, for support's search.
alter table syncline.writes add sealed_about text;
