-- Up Migration

-- What operators have said about a career site's forms. See core/forms/corrections.ts for the subjects.
create table syncline.form_corrections (
  career_site_id text collate "C" not null references syncline.career_sites,
  subject text not null,
  correction jsonb not null,
  primary key (career_site_id, subject)
);

-- Why the last reading may be wrong.
alter table syncline.postings add column doubts text[] not null default '{}';

-- Null where no correction has changed the form.
alter table syncline.form_revisions add column form_as_read json;

-- How a SUBMITTED application is known to have arrived. It holds no answer.
alter table syncline.applications add column receipt jsonb;
