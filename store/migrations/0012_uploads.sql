-- Up Migration

-- The rows of the latest file that was sent to a feed without a URL.
create table syncline.uploads (
  integration_id text primary key references syncline.integrations on delete cascade,
  id uuid not null,
  page text not null
);
