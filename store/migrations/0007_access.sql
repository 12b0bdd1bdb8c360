-- Up Migration

-- Keys and sessions are random, so a plain SHA-256 of each is enough to keep them safe here.

create table syncline.api_keys (
  id uuid primary key default gen_random_uuid(),
  name text not null,
  digest text not null unique,
  read_only boolean not null,
  created_at timestamptz not null default now(),
  last_used_at timestamptz,
  revoked_at timestamptz
);
create unique index one_live_key_per_name on syncline.api_keys (name) where revoked_at is null;

-- The console's sessions, and the one-time links that open one.
create table syncline.sessions (
  digest text primary key,
  kind text not null,
  -- The key that it stands for: a named key's id, or a keyed digest of SYNCLINE_API_KEY.
  key_id text not null,
  expires_at timestamptz not null
);

alter table syncline.runs add rate_limited_ms bigint not null default 0;
