-- Up Migration

-- The large tables have no foreign keys, whose row-by-row checks would slow every load.
-- The fence keeps writers out of an integration that is being erased.

create table syncline.records (
  integration_id text collate "C" not null,
  model text collate "C" not null,
  id text collate "C" not null,
  data jsonb not null,
  -- The record's JSON, only where it holds something that jsonb cannot, such as a NUL character.
  exact_data text,
  hash uuid not null,
  changed_at timestamptz(3) not null default now(),
  deleted_at timestamptz(3),
  primary key (integration_id, model, id)
);
-- The predicate is always true. It hides this index from lookups by id: while a new integration has no
-- statistics, the planner thinks both indexes equally good, and this one would scan the whole model.
create index records_by_change on syncline.records (integration_id, model, changed_at)
  where changed_at > '-infinity';
create index on syncline.records (deleted_at) where deleted_at is not null;

-- What a listing under way has shown: a row for each page's digests, and one for the ids of each transaction.
-- Keeping the ids here leaves unchanged records unwritten.
create table syncline.listing_pages (
  integration_id text collate "C" not null,
  model text collate "C" not null,
  next_cursor_digest uuid,
  content_digest uuid,
  record_ids text[] collate "C" not null
);
alter table syncline.listing_pages alter record_ids set storage external;
create unique index on syncline.listing_pages (next_cursor_digest, integration_id, model);
create unique index on syncline.listing_pages (content_digest, integration_id, model);
create index on syncline.listing_pages (integration_id, model);

-- Removals wait here until the listing ends and the deletion guard has seen them all.
create table syncline.removals (
  integration_id text collate "C" not null,
  model text collate "C" not null,
  record_id text collate "C" not null,
  evidence text not null,
  tombstone json,
  held boolean not null default false,
  approved boolean not null default false,
  primary key (integration_id, model, record_id)
);
