-- Up Migration

alter table syncline.connect_links
  add closed_as text,
  add previews integer not null default 0,
  add progress jsonb not null default '{}';
