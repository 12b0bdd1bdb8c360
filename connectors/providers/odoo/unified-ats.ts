/** An applicant is one candidacy, so each gives one candidate and one application. */
import * as ats from '../../../core/unified/ats.js';
import type { MappingSource } from '../../../core/unified/records.js';
import * as f from '../../engine/fields.js';
import { each, mapping, one, view, type RowOf } from '../../engine/unified.js';
import { addresses, addressFrom, common, reference } from './views.js';

const named = (model: string) => view(model, { id: f.id, name: f.text });

const jobs = view(
  'jobs',
  {
    ...common,
    is_published: f.flag,
    published_date: f.midnight,
    full_url: f.text,
    description: f.text,
    website_description: f.text,
    contract_type_id: reference,
  },
  { department: one('department_id.id', named('departments')), address: one('address_id.id', addresses) },
);

const applicants = view(
  'applicants',
  {
    ...common,
    partner_name: f.text,
    email_from: f.text,
    partner_phone: f.text,
    linkedin_profile: f.text,
    job_id: reference,
    stage_id: reference,
    refuse_reason_id: reference,
    source_id: reference,
    refuse_date: f.time,
    write_date: f.time,
  },
  {
    job: one('job_id.id', named('jobs')),
    stage: one(
      'stage_id.id',
      view('stages', { id: f.id, name: f.text, sequence: f.number, hired_stage: f.flag }),
    ),
    reason: one('refuse_reason_id.id', named('refuse_reasons')),
    tags: each('categ_ids', named('tags')),
  },
);
type Applicant = RowOf<typeof applicants>;

function contactOf(
  { email_from: email, partner_phone: phone, linkedin_profile: link, ...row }: Applicant,
  idOf: ats.IdOf,
) {
  return {
    ...ats.refTo(idOf, 'ats_candidates', row.id),
    ...ats.splitName(row.partner_name),
    email_addresses: email ? [{ email_address: email, type: null }] : [],
    phone_numbers: phone ? [{ phone_number: phone, type: null }] : [],
    social_media: link ? [{ link, type: 'LINKEDIN' }] : [],
    tags: row.tags.map(({ id, name }) => ({ ...ats.refTo(idOf, 'ats_tags', id), name })),
    source: row.source_id?.name ?? null,
  };
}

/** Archiving a job archives its applicants, the hired one too, so only a reason makes a refusal of that one. */
function outcomeOf({ id, active, stage, stage_id, refuse_reason_id }: Applicant, { warn }: MappingSource) {
  if (refuse_reason_id) return 'DECLINED';
  if (stage || !stage_id) return stage?.hired_stage ? 'HIRED' : active ? 'PENDING' : 'DECLINED';
  warn(`${id} is in an unknown stage, so it has no outcome. Check that stages is synced.`, 'outcome');
  return null;
}

function stateOf(row: Applicant, idOf: ats.IdOf, source: MappingSource): ats.ApplicationState {
  const { stage, job, reason } = row;
  const outcome = outcomeOf(row, source);
  return {
    ...ats.refTo(idOf, 'ats_applications', row.id),
    outcome,
    rejection_reason_name: reason?.name,
    rejected_at: outcome === 'DECLINED' ? row.refuse_date : null,
    current_stage: stage && {
      ...ats.refTo(idOf, 'ats_application_stages', stage.id),
      name: stage.name,
      index: stage.sequence,
    },
    job: job && { ...ats.refTo(idOf, 'ats_jobs', job.id), name: job.name },
    remote_created_at: row.create_date,
    remote_updated_at: row.write_date,
  };
}

export const unifiedAts = {
  ats_jobs: mapping(jobs, (row) =>
    ats.job({
      remote_id: row.id,
      name: row.name,
      description: ats.description([{ html: row.description }, { html: row.website_description }]),
      status: row.active ? 'OPEN' : 'ARCHIVED',
      visibility: row.is_published ? 'PUBLIC' : 'INTERNAL',
      employment_type: ats.employmentType(row.contract_type_id?.name),
      department: row.department?.name,
      location: addressFrom(row.address),
      post_url: row.is_published ? row.full_url : null,
      opened_at: row.published_date,
      remote_created_at: row.create_date,
    }),
  ),
  ats_candidates: mapping(
    applicants,
    (row, idOf, source) =>
      ats.candidate({
        ...contactOf(row, idOf),
        applications: row.job_id ? [stateOf(row, idOf, source)] : [],
        remote_created_at: row.create_date,
        remote_updated_at: row.write_date,
      }),
    {
      alsoMadeOf: {
        'applications.outcome': ['applicants.active', 'applicants.stage_id.id', 'stages.hired_stage'],
      },
    },
  ),
  ats_applications: mapping(
    applicants,
    (row, idOf, source) =>
      ats.application({ ...stateOf(row, idOf, source), candidate: contactOf(row, idOf) }),
    // Someone in a talent pool has no job.
    { leavesOut: (row) => !row.job_id },
  ),
  ats_application_stages: mapping(named('stages'), ({ id, name }) =>
    ats.applicationStage({ remote_id: id, name }),
  ),
  ats_rejection_reasons: mapping(named('refuse_reasons'), ({ id, name }) =>
    ats.rejectionReason({ remote_id: id, name }),
  ),
};
