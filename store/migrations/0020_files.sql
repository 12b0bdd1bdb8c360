-- Up Migration

-- The warnings of an open run that many records share. They move to the run when it ends.
create table syncline.counted_warnings (
  run_id uuid not null references syncline.runs on delete cascade,
  topic text not null,
  first text not null,
  count integer not null,
  primary key (run_id, topic)
);

-- The rows of an upload that is too large for syncline.uploads.page.
create table syncline.upload_parts (
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  upload_id uuid not null,
  part integer not null,
  rows text not null,
  primary key (integration_id, upload_id, part)
);

-- A large file's records, as the mirror will store them, until the listing that read the file has ended.
create table syncline.staged_pages (
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  model text collate "C" not null,
  cursor text collate "C" not null,
  page text not null,
  primary key (integration_id, model, cursor)
);

-- The default compression would take longer than reading the file.
do $$
begin
  alter table syncline.upload_parts alter rows set compression lz4;
  alter table syncline.staged_pages alter page set compression lz4;
exception when feature_not_supported then null;
end $$;
