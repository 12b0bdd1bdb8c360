/** Harvest's jobs, users and rejection reasons in the unified model. */
import * as ats from '../../../../core/unified/ats.js';
import * as f from '../../../engine/fields.js';
import { each, many, mapping, one, view, type RowOf } from '../../../engine/unified.js';
import { salaryOf } from '../pay.js';
import { custom_fields, definitions, typedCustomFields } from './custom-fields.js';
import { locationOf, offices, posts, questionsOf } from './unified-posts.js';

export const times = { created_at: f.time, updated_at: f.time };
export const timesOf = (row: { created_at: string | null; updated_at: string | null }) => ({
  remote_created_at: row.created_at,
  remote_updated_at: row.updated_at,
});

const userFields = { id: f.id, first_name: f.text, last_name: f.text, primary_email: f.text };
export const users = view('users', userFields);

export function personOf(
  { id, primary_email: email, ...name }: RowOf<typeof users>,
  idOf: ats.IdOf,
): ats.Person {
  return {
    ...ats.refTo(idOf, 'ats_users', id),
    first_name: name.first_name,
    last_name: name.last_name,
    email,
  };
}

export const stages = view('job_interview_stages', {
  id: f.id,
  name: f.text,
  sort_order: f.number,
  active: f.flag,
});

export function stageOf({ id, name, sort_order, active }: RowOf<typeof stages>, idOf: ats.IdOf): ats.Stage {
  return {
    name,
    index: sort_order,
    status: active === false ? 'INACTIVE' : 'ACTIVE',
    ...ats.refTo(idOf, 'ats_application_stages', id),
  };
}

const team = (model: string) =>
  many(view(model, { type: f.word('recruiter') }, { user: one('user_id', users) }), 'job_id');

const jobs = view(
  'jobs',
  {
    id: f.id,
    name: f.text,
    requisition_id: f.text,
    confidential: f.flag,
    status: f.text,
    is_template: f.flag,
    opened_at: f.time,
    closed_at: f.time,
    custom_fields,
    ...times,
  },
  {
    definitions,
    department: one('department_id', view('departments', { name: f.text })),
    offices: each('office_ids', offices),
    stages: many(stages, 'job_id'),
    posts: many(posts, 'job_id'),
    owners: team('job_owners'),
    managers: team('job_hiring_managers'),
  },
);

function hiringTeam({ owners, managers }: RowOf<typeof jobs>, idOf: ats.IdOf): ats.Job['hiring_team'] {
  const members = new Map<string, ats.Person & { hiring_team_roles: string[] }>();
  for (const { user, type } of [
    ...owners,
    ...managers.map(({ user }) => ({ user, type: 'hiring_manager' })),
  ]) {
    const role = type?.toUpperCase() ?? '';
    if (!user) continue;
    const member = members.get(user.id) ?? { ...personOf(user, idOf), hiring_team_roles: [] };
    if (/^(RECRUITER|COORDINATOR|SOURCER|HIRING_MANAGER)$/.test(role)) member.hiring_team_roles.push(role);
    members.set(user.id, member);
  }
  return [...members.values()];
}

export const unifiedJobs = {
  ats_jobs: mapping(
    jobs,
    (row, idOf) => {
      const active = row.posts.filter((post) => post.active !== false);
      const live = active.filter((post) => post.live);
      const shown = live.find((post) => !post.internal);
      const main = shown ?? active[0];
      const listedAs = shown ? 'PUBLIC' : live.length > 0 ? 'INTERNAL' : 'UNLISTED';
      const customFields = typedCustomFields(row, 'job');
      const typeKey = row.definitions.find(
        ({ internal_type, field_type }) => internal_type === 'employment_type' && field_type === 'job',
      )?.name_key;
      return ats.job({
        remote_id: row.id,
        name: row.name,
        job_code: row.requisition_id,
        description: main?.content,
        confidential: row.confidential,
        status: row.is_template ? 'DRAFT' : row.status?.toUpperCase(),
        visibility: row.confidential ? 'CONFIDENTIAL' : listedAs,
        department: row.department?.name,
        employment_type: ats.employmentType(f.text.parse(typeKey && customFields?.[typeKey])),
        location: locationOf(main, row.offices),
        ...salaryOf(main?.pay[0], main?.pay[0]?.input?.title),
        post_url: shown?.public_url,
        opened_at: row.opened_at,
        closed_at: row.closed_at,
        custom_fields: customFields,
        stages: row.stages
          .filter((stage) => stage.active !== false)
          .sort((a, b) => (a.sort_order ?? 0) - (b.sort_order ?? 0))
          .map((stage) => stageOf(stage, idOf)),
        screening_questions: questionsOf(main, idOf),
        job_postings: active.map((post) => ({
          ...ats.refTo(idOf, 'ats_job_postings', post.id),
          title: post.title,
          description_html: post.content,
          status: post.live ? 'ACTIVE' : 'INACTIVE',
          visibility: post.internal ? 'INTERNAL' : 'PUBLIC',
          url: post.public_url,
        })),
        hiring_team: hiringTeam(row, idOf),
        ...timesOf(row),
      });
    },
    {
      alsoMadeOf: {
        employment_type: ['jobs.custom_fields'],
        salary_period: [
          'pay_inputs',
          'pay_input_ranges',
          'job_posts.active',
          'job_posts.live',
          'job_posts.internal',
        ],
        screening_questions: ['job_posts.questions'],
      },
    },
  ),

  ats_application_stages: mapping(stages, (row, idOf) => {
    const { index, ...stage } = stageOf(row, idOf);
    return ats.applicationStage(stage);
  }),

  ats_users: mapping(view('users', { ...userFields, deactivated: f.flag, site_admin: f.flag }), (row, idOf) =>
    ats.user({
      ...personOf(row, idOf),
      status: row.deactivated ? 'INACTIVE' : 'ACTIVE',
      system_roles: row.site_admin
        ? [{ remote_id: 'site_admin', remote_label: 'Site Admin', scope: 'SYSTEM', unified_type: 'ADMIN' }]
        : [],
    }),
  ),

  ats_rejection_reasons: mapping(view('rejection_reasons', { id: f.id, name: f.text }), ({ id, name }) =>
    ats.rejectionReason({ remote_id: id, name }),
  ),
};
