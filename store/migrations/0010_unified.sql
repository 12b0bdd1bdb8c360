-- Up Migration

-- Changes to mapped records are events of the type unified_data_change. Where a provider's own records are unified
-- already, their workflow_data_change serves both views, and has this flag.
alter table syncline.events add is_unified boolean not null default false;
alter table syncline.endpoints add wants_unified boolean not null default false;

-- For the views of the unified lists, which one odd value must not break.
create function syncline.time_or_null(value text) returns timestamptz language plpgsql stable strict set timezone = 'UTC' as $$
begin
  return value::timestamptz;
exception when data_exception then
  return null;
end $$;
