-- Up Migration

-- Opaque to callers. It sorts by time of creation, so lists need no other order.
create function syncline.new_id() returns text language sql as $$
  select lpad(to_hex((extract(epoch from clock_timestamp()) * 1000000)::bigint), 14, '0') || right(gen_random_uuid()::text, 10)
$$;

-- What makes two postings the same. Hashed, since a URL can be too long for an index.
create function syncline.posting_key(career_site_id text, url text, job_code text) returns bytea language sql stable as $$
  select sha256(convert_to(json_build_array(career_site_id, url, job_code)::text, 'UTF8'))
$$;

create table syncline.career_sites (
  id text collate "C" primary key default syncline.new_id(),
  label text not null
);

create table syncline.job_feeds (
  id text collate "C" primary key default syncline.new_id(),
  label text not null
);

create table syncline.postings (
  id text collate "C" primary key default syncline.new_id(),
  key bytea not null unique,
  career_site_id text collate "C" not null references syncline.career_sites,
  url text not null,
  job_code text,
  availability text not null default 'PENDING',
  archived_at timestamptz(3),
  archived_reason text,
  -- Of its current form. Null until one is read.
  revision integer,
  -- Why the last check gave no form, and how many in a row met a passing fault.
  problem text,
  failures integer not null default 0,
  checked_at timestamptz(3),
  -- Null if it is not to be checked again.
  check_at timestamptz(3),
  -- Which of the parser's slots is reading it.
  slot integer,
  fence bigint not null default nextval('syncline.fences'),
  created_at timestamptz(3) not null default now(),
  updated_at timestamptz(3) not null default now()
);
create index on syncline.postings (check_at, id) where check_at is not null;
create index on syncline.postings (slot) where slot is not null;
create index on syncline.postings (career_site_id, id);
create index on syncline.postings using hash (job_code);
create index on syncline.postings (updated_at);

-- What each feed's last import held.
create table syncline.feed_postings (
  job_feed_id text collate "C" not null references syncline.job_feeds,
  posting_id text collate "C" not null references syncline.postings,
  primary key (job_feed_id, posting_id)
);
create index on syncline.feed_postings (posting_id);

-- A row for each change to postings that no ai-apply-data-changed event has announced yet.
create table syncline.posting_news (id bigint generated always as identity primary key);

create table syncline.form_revisions (
  posting_id text collate "C" not null references syncline.postings,
  revision integer not null,
  driver text not null,
  form json not null,
  recipe json not null,
  primary key (posting_id, revision)
);

-- A token is worth nothing without the API key, so it is stored as it is.
create table syncline.submission_tokens (
  token text collate "C" primary key default gen_random_uuid(),
  posting_id text collate "C" not null,
  revision integer not null,
  -- Null for the one reusable token that each revision has.
  expires_at timestamptz,
  spent_on text,
  foreign key (posting_id, revision) references syncline.form_revisions
);
create index on syncline.submission_tokens (expires_at);
create unique index on syncline.submission_tokens (posting_id, revision) where expires_at is null;

create table syncline.applications (
  id text collate "C" primary key default syncline.new_id(),
  posting_id text collate "C" not null,
  revision integer not null,
  status text not null default 'PENDING',
  -- See Progress in core/apply.
  progress jsonb not null,
  history jsonb not null default '[]',
  -- An operator's command that the workflow has not read yet.
  signal_owed boolean not null default false,
  fence bigint not null default nextval('syncline.fences'),
  created_at timestamptz(3) not null default now(),
  -- Moves with the status only.
  updated_at timestamptz(3) not null default now(),
  foreign key (posting_id, revision) references syncline.form_revisions
);
create index on syncline.applications (posting_id, id);
create index on syncline.applications (updated_at);
create index on syncline.applications (id) where status = 'PENDING';

-- All that is known of the candidate, encrypted. Retention deletes the row.
create table syncline.candidate_data (
  application_id text collate "C" primary key references syncline.applications,
  sealed_email text not null,
  sealed_entry text not null,
  sealed_screenshot text
);
