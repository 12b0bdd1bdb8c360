-- Up Migration

-- Under a publication, Postgres refuses to update or delete the rows of a table that has neither this nor a primary key.
alter table syncline.listing_pages replica identity full;
alter table syncline.record_references replica identity full;
alter table syncline.event_horizon replica identity full;

-- The order in which events were written. They get their `seq` in this order, once they are committed.
create sequence syncline.event_arrivals;
alter table syncline.events add arrival bigint;
alter table syncline.events alter arrival set default nextval('syncline.event_arrivals');

-- Numbers the events that have no seq. The lock is released only once the numbers are visible, so a reader at a cursor
-- never misses one. The settings keep a plan from when the log was short off its table.
create function syncline.number_events() returns void language plpgsql
set enable_seqscan = off set enable_bitmapscan = off as $$
declare
  waiting uuid;
begin
  perform from syncline.events where seq is null limit 1;
  if not found then return; end if;
  perform pg_advisory_xact_lock(hashtext('syncline.events'));
  for waiting in select id from syncline.events where seq is null order by arrival loop
    update syncline.events set seq = nextval('syncline.event_seq'), created_at = clock_timestamp() where id = waiting;
  end loop;
  if found then perform pg_notify('syncline_events', ''); end if;
end $$;

-- Runs inside COMMIT, where a frozen client cannot keep holding the lock. A commit that finds the lock taken does not
-- wait, which would give each commit a disk flush of its own. Its events are numbered by the next, or by its process.
create or replace function syncline.number_event() returns trigger language plpgsql set enable_seqscan = off as $$
begin
  if pg_try_advisory_xact_lock(hashtext('syncline.events'))
    and (select seq is null from syncline.events where id = new.id) then
    perform syncline.number_events();
  end if;
  return null;
end $$;

-- Counts the statements that have erased events, so that a remembered count of events can tell when it is stale.
alter table syncline.event_horizon add erasures bigint not null default 0;
create function syncline.count_erasure() returns trigger language plpgsql as $$
begin
  update syncline.event_horizon set erasures = erasures + 1 where exists (select from erased);
  return null;
end $$;
create trigger count_erasure after delete on syncline.events referencing old table as erased
  for each statement execute function syncline.count_erasure();
