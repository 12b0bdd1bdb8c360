-- Up Migration

-- An integration names one in config.scope_config_id.
create table syncline.scope_configs (
  id text collate "C" primary key,
  settings jsonb not null,
  revision uuid not null default gen_random_uuid()
);

-- People who were erased on request, and must not come back. The digests are of their address and their records' ids,
-- under a key that all rows of an integration share. sealed_person says whom to find, until the erasure is complete.
create table syncline.person_erasures (
  id uuid primary key default gen_random_uuid(),
  integration_id text collate "C" not null references syncline.integrations on delete cascade,
  sealed_key text not null,
  sealed_person text,
  digests text[] not null,
  records integer not null default 0,
  requested_at timestamptz(3) not null default now(),
  completed_at timestamptz(3)
);
create index on syncline.person_erasures (integration_id, requested_at);

-- A key that outlived its integration must not open a later one of the same id.
with stale as (
  select key.id, array_agg(action.integration_id) as removed
  from syncline.api_keys as key join syncline.operator_actions as action
    on action.integration_id = any(key.integrations) and action.route = 'DELETE /v1/integrations/:id' and action.at > key.created_at
  group by key.id
)
update syncline.api_keys as key
set integrations = case when key.integrations <@ removed then key.integrations
    else array(select kept from unnest(key.integrations) as kept where kept <> all(removed)) end,
  revoked_at = case when key.integrations <@ removed then coalesce(revoked_at, now()) else revoked_at end
from stale where stale.id = key.id;
