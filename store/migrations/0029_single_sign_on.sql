-- Up Migration

-- Apart from syncline.sessions, where the previous release would take a row for a key's.
create table syncline.sso_sessions (
  digest text primary key,
  -- A digest of the issuer and the subject.
  person_id text not null,
  -- The issuer and the client id that it was opened with.
  client text not null,
  name text not null,
  -- Only those that had scopes at sign-in. Their scopes are looked up for each request.
  groups text[] not null,
  created_at timestamptz not null default now(),
  expires_at timestamptz not null
);
create index on syncline.sso_sessions (person_id);
