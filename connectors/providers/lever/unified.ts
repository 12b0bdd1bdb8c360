/** An opportunity is one candidacy, so each gives one candidate and one application. */
import { z } from 'zod';
import * as ats from '../../../core/unified/ats.js';
import * as f from '../../engine/fields.js';
import { mapping, one, view, type RowOf, type Unified } from '../../engine/unified.js';

const times = { createdAt: f.time, updatedAt: f.time };
const labelled = (model: string) => view(model, { id: f.id, text: f.text, type: f.text });

const postings = view('postings', {
  id: f.id,
  text: f.text,
  state: f.text,
  reqCode: f.text,
  confidentiality: f.text,
  workplaceType: f.text,
  country: f.text,
  categories: f.object({ department: f.text, team: f.text, location: f.text, commitment: f.text }),
  content: f.object({ descriptionHtml: f.text }),
  urls: f.object({ show: f.text }),
  ...times,
});

const opportunities = view(
  'opportunities',
  {
    id: f.id,
    name: f.text,
    location: f.text,
    confidentiality: f.text,
    emails: f.list(z.string()),
    phones: f.list(z.object({ value: z.string(), type: f.text })),
    links: f.list(z.string()),
    tags: f.list(z.string()),
    sources: f.list(z.string()),
    archived: f.object({ archivedAt: f.time }),
    ...times,
  },
  {
    posting: one('applications.posting', view('postings', { id: f.id, text: f.text })),
    current: one('stage', labelled('stages')),
    reason: one('archived.reason', labelled('archive_reasons')),
  },
);
type Opportunity = RowOf<typeof opportunities>;

const STATES = { published: 'OPEN', internal: 'OPEN', closed: 'CLOSED', draft: 'DRAFT', pending: 'DRAFT' };
const WORKPLACES = { remote: 'REMOTE', hybrid: 'HYBRID', onsite: 'ON_SITE', 'on-site': 'ON_SITE' };
const COMMITMENTS = {
  'Full-time': 'FULL_TIME',
  'Part-time': 'PART_TIME',
  Contract: 'CONTRACT',
  Intern: 'INTERNSHIP',
};

function contactOf(row: Opportunity, idOf: ats.IdOf) {
  return {
    ...ats.refTo(idOf, 'ats_candidates', row.id),
    ...ats.splitName(row.name),
    email_addresses: row.emails.map((email_address) => ({ email_address, type: null })),
    phone_numbers: row.phones.map(({ value, type }) => ({ phone_number: value, type })),
    social_media: row.links.map((link) => ({ link })),
    tags: row.tags.map((tag) => ats.byName(idOf, 'ats_tags', tag)),
    source: row.sources[0] ?? null,
  };
}

function standingOf(
  { archived, reason, current, posting, ...row }: Opportunity,
  idOf: ats.IdOf,
): ats.Standing {
  const isDeclined = archived !== null && reason?.type !== 'hired';
  return {
    ...ats.refTo(idOf, 'ats_applications', row.id),
    outcome: isDeclined ? 'DECLINED' : archived ? 'HIRED' : 'PENDING',
    rejection_reason_name: isDeclined ? (reason?.text ?? null) : null,
    rejected_at: isDeclined ? archived.archivedAt : null,
    current_stage: current && {
      ...ats.refTo(idOf, 'ats_application_stages', current.id),
      name: current.text,
      index: null,
    },
    job: posting && { ...ats.refTo(idOf, 'ats_jobs', posting.id), name: posting.text },
    remote_created_at: row.createdAt,
    remote_updated_at: row.updatedAt,
  };
}

export const unifiedLever: Unified = {
  version: 2,
  lists: {
    ats_jobs: mapping(postings, ({ categories, ...row }) =>
      ats.job({
        remote_id: row.id,
        name: row.text,
        job_code: row.reqCode,
        description: row.content?.descriptionHtml,
        confidential: row.confidentiality === 'confidential',
        status: f.translate(STATES, row.state) ?? row.state,
        visibility: f.translate({ published: 'PUBLIC', internal: 'INTERNAL' }, row.state),
        employment_type: f.translate(COMMITMENTS, categories?.commitment) ?? categories?.commitment,
        remote_work_status: f.translate(WORKPLACES, row.workplaceType),
        department: categories?.department ?? categories?.team,
        location: categories?.location ? { raw: categories.location, country: row.country } : null,
        post_url: row.urls?.show,
        remote_created_at: row.createdAt,
        remote_updated_at: row.updatedAt,
      }),
    ),
    ats_candidates: mapping(opportunities, (row, idOf) =>
      ats.candidate({
        ...contactOf(row, idOf),
        confidential: row.confidentiality === 'confidential',
        location: row.location ? { raw: row.location } : null,
        applications: [standingOf(row, idOf)],
        remote_created_at: row.createdAt,
        remote_updated_at: row.updatedAt,
      }),
    ),
    ats_applications: mapping(opportunities, (row, idOf) =>
      ats.application({ ...standingOf(row, idOf), candidate: contactOf(row, idOf) }),
    ),
    ats_application_stages: mapping(labelled('stages'), ({ id, text }) =>
      ats.applicationStage({ remote_id: id, name: text }),
    ),
    ats_rejection_reasons: mapping(
      labelled('archive_reasons'),
      ({ id, text }) => ats.rejectionReason({ remote_id: id, name: text }),
      // Rejecting for that reason would hire.
      { leavesOut: ({ type }) => type === 'hired' },
    ),
  },
};
