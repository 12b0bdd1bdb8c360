import type { z } from 'zod';
import type { Reply } from '../../kit/index.js';
import { nulls } from '../../kit/fields.js';
import type { Fields, Id, Row } from '../../kit/records.js';
import { BODIES, type CustomFieldWrites } from './bodies.js';
import type { HarvestData } from './data.js';
import { notFound, unprocessable } from './errors.js';
import { enterStage } from './pipeline.js';

interface Call {
  data: HarvestData;
  body: unknown;
  /** From the path. */
  id?: string;
  userId: Id | null;
}

/** Route to the action in its scope, and what it does. Nothing is idempotent. */
export const WRITES: Record<string, [action: string, write: (call: Call) => Reply]> = {
  'POST candidates': ['create', createCandidate],
  'PATCH candidates/{id}': ['update', updateCandidate],
  'POST applications': ['create', createApplication],
  'POST applications/{id}/move': ['move', move],
  'POST applications/{id}/reject': ['reject', reject],
  'POST applications/{id}/unreject': ['unreject', unreject],
  'POST applications/{id}/hire': ['hire', hire],
  'POST attachments': ['create', createAttachment],
  'POST notes': ['create', createNote],
  'POST webhooks': [
    'create',
    (call) => ({ status: 201, body: call.data.controls.add('webhooks', parse(BODIES.webhook, call)) }),
  ],
  'PATCH webhooks/{id}': [
    'update',
    (call) => ({
      status: 200,
      body: call.data.controls.update(
        'webhooks',
        target('webhooks', call).id,
        parse(BODIES.webhookPatch, call),
      ),
    }),
  ],
};

const DONE: Reply = { status: 204 };
const VISIBILITY = {
  public: 'publicly_visible',
  private: 'privately_visible',
  admin_only: 'admin_only_visible',
};

/** The model that each id in a body must be found in. */
const REFERENCES = Object.entries({
  candidate_id: 'candidates',
  application_id: 'applications',
  job_id: 'jobs',
  to_job_id: 'jobs',
  source_id: 'sources',
  referrer_id: 'referrers',
  rejection_reason_id: 'rejection_reasons',
  recruiter_id: 'users',
  coordinator_id: 'users',
  user_id: 'users',
});

function parse<T extends Fields>(schema: z.ZodType<T>, { data, body }: Call): T {
  const { data: parsed, error } = schema.safeParse(body);
  if (error)
    throw unprocessable(
      ...error.issues.map(({ path, message }) => (path[0] ? { [path.join('.')]: message } : message)),
    );
  const ids = { ...parsed, ...(parsed.application as Fields | undefined) };
  for (const [key, model] of REFERENCES) {
    if (key in ids && !data.find(model, ids[key])) throw unprocessable({ [key]: 'does not exist' });
  }
  return parsed;
}

function target(model: string, { data, id }: Call): Row {
  const row = data.find(model, id);
  if (!row) throw notFound();
  return row;
}

function created(data: HarvestData, model: string, row: Row): Reply {
  return { status: 201, body: data.view(model, row) };
}

function customValues(data: HarvestData, writes: CustomFieldWrites = []): Fields {
  const entries = writes.map(({ name_key, custom_field_id, value }): [string, unknown] => {
    const field = data.find('custom_fields', custom_field_id) ?? data.where('custom_fields', { name_key })[0];
    if (!field || data.settings.customFields !== 'served')
      throw unprocessable({ custom_fields: 'has an unknown field' });
    return [String(field.name_key), value];
  });
  return Object.fromEntries(entries);
}

function createCandidate(call: Call): Reply {
  const { data } = call;
  const { application: applying, custom_fields, ...given } = parse(BODIES.candidate, call);
  const lists = ['tags', 'email_addresses', 'phone_numbers', 'addresses', 'social_media_addresses'];
  const blank = { ...nulls('company title'), ...Object.fromEntries(lists.map((key) => [key, []])) };
  const row = data.insert('candidates', {
    ...blank,
    ...given,
    custom_fields: customValues(data, custom_fields),
  });
  const applied = applying && insertApplication(data, { ...applying, candidate_id: row.id });
  const candidate = data.view('candidates', row);
  const application = applied ? data.view('applications', applied) : null;
  return {
    status: 201,
    body: data.settings.createdCandidate === 'bare' ? candidate : { candidate, application },
  };
}

function updateCandidate(call: Call): Reply {
  const { id, custom_fields: before } = target('candidates', call);
  const patch = parse(BODIES.candidatePatch, call);
  const custom_fields = patch.custom_fields ? customValues(call.data, patch.custom_fields) : before;
  return { status: 200, body: call.data.controls.update('candidates', id, { ...patch, custom_fields }) };
}

function insertApplication(data: HarvestData, given: Fields): Row {
  const blank = nulls('job_id source_id referrer_id rejected_at rejection_reason_id custom_fields');
  return data.insert('applications', {
    ...blank,
    status: 'in_process',
    prospect: false,
    answers: [],
    ...given,
  });
}

function createApplication(call: Call): Reply {
  const { data } = call;
  if ((call.body as Fields | undefined)?.prospect) {
    const { candidate_id, job_ids = [] } = parse(BODIES.prospect, call);
    const prospect = insertApplication(data, { candidate_id, prospect: true, prospective_job_ids: job_ids });
    return created(data, 'applications', prospect);
  }
  const { initial_stage_id, custom_fields, ...given } = parse(BODIES.application, call);
  const stage = data.find('job_interview_stages', initial_stage_id);
  if (initial_stage_id && stage?.job_id !== given.job_id)
    throw unprocessable({ initial_stage_id: 'is not a stage of this job' });
  const fields = { ...given, stage_name: stage?.name, custom_fields: customValues(data, custom_fields) };
  return created(data, 'applications', insertApplication(data, fields));
}

function edit(data: HarvestData, application: Row, patch: Fields): Reply {
  data.patch('applications', application.id, { ...patch, last_activity_at: data.clock.iso() });
  return DONE;
}

function move(call: Call): Reply {
  const { data } = call;
  const application = target('applications', call);
  const { from_stage_id, to_stage_id, to_job_id } = parse(BODIES.move, call);
  const from = data.stageOf(application);
  const current = data.settings.fromStageId === 'application_stage' ? application.stage_id : from?.id;
  if (application.status !== 'in_process') throw unprocessable('Only an active application can be moved.');
  if (from_stage_id !== current) throw unprocessable({ from_stage_id: 'is not the current stage' });

  const job_id = to_job_id ?? application.job_id;
  const stages = data.where('job_interview_stages', { job_id, active: true });
  const following = stages[stages.findIndex((stage) => stage === from) + 1];
  const to = to_stage_id ? stages.find(({ id }) => id === to_stage_id) : following;
  if (!to) throw unprocessable({ to_stage_id: 'is not a stage of this job' });
  data.patch('application_stages', application.stage_id, { current: false, exited_at: data.clock.iso() });
  enterStage(data, application, to);
  return edit(data, application, { job_id });
}

function reject(call: Call): Reply {
  const { data, userId } = call;
  const application = target('applications', call);
  const { rejection_reason_id } = parse(BODIES.reject, call);
  if (application.status === 'rejected') throw unprocessable('The application is already rejected.');
  data.insert('rejection_details', {
    application_id: application.id,
    rejection_reason_id,
    rejected_by_id: userId,
  });
  return edit(data, application, { status: 'rejected', rejected_at: data.clock.iso(), rejection_reason_id });
}

function unreject(call: Call): Reply {
  const { data } = call;
  const application = target('applications', call);
  if (application.status !== 'rejected') throw unprocessable('The application is not rejected.');
  for (const { id } of data.where('rejection_details', { application_id: application.id }))
    data.delete('rejection_details', id);
  return edit(data, application, { status: 'in_process', ...nulls('rejected_at rejection_reason_id') });
}

function hire(call: Call): Reply {
  const { data } = call;
  const application = target('applications', call);
  const { opening_id } = parse(BODIES.hire, { ...call, body: call.body ?? {} });
  if (application.status !== 'in_process') throw unprocessable('Only an active application can be hired.');
  const wanted = { job_id: application.job_id, open: true, ...(opening_id && { id: opening_id }) };
  const [opening, another] = data.where('openings', wanted);
  if (!opening || another) throw unprocessable({ opening_id: 'must name one open opening of the job' });
  data.patch('openings', opening.id, {
    open: false,
    closed_at: data.clock.iso(),
    application_id: application.id,
  });
  return edit(data, application, { status: 'hired' });
}

/** A `url` is never fetched: the file is then a seeded one. */
function createAttachment(call: Call): Reply {
  const { data } = call;
  const { url, visibility, ...given } = parse(BODIES.attachment, call);
  const { application_id, type } = given;
  const replaced = type === 'resume' ? data.where('attachments', { application_id, type }) : [];
  for (const { id } of replaced) data.delete('attachments', id);
  return created(data, 'attachments', data.insert('attachments', given));
}

function createNote(call: Call): Reply {
  const { note_type = 'NOTE', visibility, ...given } = parse(BODIES.note, call);
  const note = { application_id: null, user_id: call.userId, type: note_type, ...given };
  return created(
    call.data,
    'notes',
    call.data.insert('notes', { ...note, visibility: VISIBILITY[visibility] }),
  );
}
