-- Up Migration

-- By which a repeated request is known, as for a write.
alter table syncline.applications add idempotency_key text collate "C", add request_digest text collate "C";

-- For support's search.
alter table syncline.candidate_data add sealed_name text;

-- The write that delivers an application through a connected ATS. A trigger keeps it, since processes of 0.2.0 name
-- the write only in `progress`, and only until it has an outcome.
alter table syncline.applications add write_id uuid;

create function syncline.link_write() returns trigger language plpgsql as $$
begin
  new.write_id := substr(new.progress->>'receipt', 7);
  return new;
end $$;
create trigger link_write before update of progress on syncline.applications
  for each row when (new.progress->>'receipt' like 'write:%') execute function syncline.link_write();

-- Only those that are under way, which have an index.
update syncline.applications
set write_id = substring(history::text from '.*"Handed over as write:([0-9a-f-]{36})\."')::uuid
where status = 'PENDING';
