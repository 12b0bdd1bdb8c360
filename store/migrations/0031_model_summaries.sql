-- What the overview and the metrics need of each model's state, so that they need not parse them all.
-- Null in a row that has not been written since.
alter table syncline.model_states add synced_at float8, add is_troubled boolean;

-- A state may quote a NUL or a lone surrogate, on which Postgres's JSON operators fail.
create function syncline.readable_state(state json) returns jsonb language sql immutable as $$
  select regexp_replace(state::text, '\\u(0000|d[89a-f]..)', '\\ufffd', 'g')::jsonb $$;

create function syncline.summarize_state() returns trigger language plpgsql as $$
declare
  state jsonb := syncline.readable_state(new.state);
begin
  new.synced_at := state->>'syncedAt';
  new.is_troubled := state->>'problem' is not null or state->>'held' is not null;
  return new;
end $$;
create trigger summarize_state before insert or update on syncline.model_states
  for each row execute function syncline.summarize_state();
