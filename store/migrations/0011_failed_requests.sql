-- Up Migration

alter table syncline.runs add failed_requests jsonb not null default '[]';
