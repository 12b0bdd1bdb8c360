/** A Workable candidate belongs to one job, so each gives one candidate and one application. */
import * as ats from '../../../core/unified/ats.js';
import * as f from '../../engine/fields.js';
import { mapping, one, view, type RowOf, type Unified } from '../../engine/unified.js';

const times = { created_at: f.time, updated_at: f.time };

const jobs = view('jobs', {
  shortcode: f.id,
  title: f.text,
  code: f.text,
  state: f.text,
  department: f.text,
  url: f.text,
  location: f.object({
    city: f.text,
    region: f.text,
    country_code: f.text,
    zip_code: f.text,
    telecommuting: f.flag,
  }),
  ...times,
});

const candidates = view(
  'candidates',
  {
    id: f.id,
    firstname: f.text,
    lastname: f.text,
    email: f.text,
    phone: f.text,
    stage: f.text,
    disqualified: f.flag,
    disqualification_reason: f.text,
    hired_at: f.time,
    ...times,
  },
  { position: one('job.shortcode', view('jobs', { shortcode: f.id, title: f.text })) },
);
type Candidate = RowOf<typeof candidates>;

const STATES = { published: 'OPEN', closed: 'CLOSED', archived: 'ARCHIVED', draft: 'DRAFT' };

function contactOf({ id, firstname, lastname, email, phone }: Candidate, idOf: ats.IdOf) {
  return {
    ...ats.refTo(idOf, 'ats_candidates', id),
    first_name: firstname,
    last_name: lastname,
    email_addresses: email ? [{ email_address: email, type: null }] : [],
    phone_numbers: phone ? [{ phone_number: phone, type: null }] : [],
    social_media: [],
    tags: [],
  };
}

function standingOf({ position: job, stage, disqualified, ...row }: Candidate, idOf: ats.IdOf): ats.Standing {
  return {
    ...ats.refTo(idOf, 'ats_applications', row.id),
    outcome: disqualified ? 'DECLINED' : row.hired_at ? 'HIRED' : 'PENDING',
    rejection_reason_name: disqualified ? row.disqualification_reason : null,
    rejected_at: null,
    current_stage: stage ? { ...ats.byName(idOf, 'ats_application_stages', stage), index: null } : null,
    job: job && { ...ats.refTo(idOf, 'ats_jobs', job.shortcode), name: job.title },
    remote_created_at: row.created_at,
    remote_updated_at: row.updated_at,
  };
}

export const unifiedWorkable: Unified = {
  version: 2,
  lists: {
    ats_jobs: mapping(jobs, ({ location: place, ...row }) =>
      ats.job({
        remote_id: row.shortcode,
        name: row.title,
        job_code: row.code,
        status: f.translate(STATES, row.state) ?? row.state,
        department: row.department,
        post_url: row.url,
        remote_work_status: place?.telecommuting ? 'REMOTE' : null,
        location: place && {
          city: place.city,
          state: place.region,
          country: place.country_code,
          zip_code: place.zip_code,
        },
        remote_created_at: row.created_at,
        remote_updated_at: row.updated_at,
      }),
    ),
    ats_application_stages: mapping(view('stages', { name: f.id }), ({ name }) =>
      ats.applicationStage({ remote_id: name, name }),
    ),
    ats_rejection_reasons: mapping(
      view('disqualification_reasons', { id: f.id, description: f.text }),
      ({ id, description }) => ats.rejectionReason({ remote_id: id, name: description }),
    ),
    ats_candidates: mapping(candidates, (row, idOf) =>
      ats.candidate({
        ...contactOf(row, idOf),
        applications: [standingOf(row, idOf)],
        remote_created_at: row.created_at,
        remote_updated_at: row.updated_at,
      }),
    ),
    ats_applications: mapping(candidates, (row, idOf) =>
      ats.application({ ...standingOf(row, idOf), candidate: contactOf(row, idOf) }),
    ),
  },
};
