/** An applicant is both the candidate and the application, so the two have one id. */
import { z } from 'zod';
import { escapeHtml } from '../../../core/unified/ats.js';
import type { ListName } from '../../../core/unified/model/index.js';
import {
  answersAsText,
  applyInputSchema,
  filesOf,
  warnOfExtras,
  warnOfUnsent,
  type Applied,
  type NewFile,
} from '../../../core/unified/new-application.js';
import { createdAbsence, createdApplication } from '../../engine/applied.js';
import * as f from '../../engine/fields.js';
import {
  creating,
  findSource,
  isSameText,
  notesAndFiles,
  renamed,
  unifiedWrites,
  withBytes,
} from '../../engine/unified-writes.js';
import { applicantOf, defineWrite, type WriteContext } from '../../engine/writes.js';
import { call, odooTime, search, searchRead, type Domain } from './calls.js';

type Context = WriteContext<unknown>;

const APPLICANT = 'hr.applicant';
/** Odoo's commands for a field that lists records. */
const [CREATE, UNLINK, LINK] = [0, 3, 4];

const firstId = z.tuple([f.id]).transform(([id]) => id);
const named = z.object({ id: f.id, name: f.text });

/** `identity` finds the records that could be this one. */
function create(
  { api, step }: Context,
  model: string,
  identity: Domain,
  valuesOf: () => Promise<object> | object,
) {
  return step(
    model,
    creating(
      (values) => api.write(call(model, 'create', { vals_list: [values] }), firstId),
      () => search(api, model, identity),
      async () => valuesOf(),
    ),
  );
}

async function edit({ api, step }: Context, id: string, vals: object): Promise<void> {
  await step('edit', {
    send: () => api.write(call(APPLICANT, 'write', { ids: [Number(id)], vals })),
    isIdempotent: true,
  });
}

async function attachmentOf({ api }: Context, file: NewFile) {
  return { name: file.name, datas: (await withBytes(api, file)).data, res_model: APPLICANT };
}

async function addFile(context: Context, id: string, file: NewFile): Promise<void> {
  const identity: Domain = [
    ['res_model', '=', APPLICANT],
    ['res_id', '=', Number(id)],
    ['name', '=', file.name],
  ];
  await create(context, 'ir.attachment', identity, async () => ({
    ...(await attachmentOf(context, file)),
    res_id: Number(id),
  }));
}

/** A note in the applicant's history, which is mailed to no one. */
async function addNote({ api, step }: Context, id: string, body: string): Promise<void> {
  const post = call(APPLICANT, 'message_post', { ids: [Number(id)], body, subtype_xmlid: 'mail.mt_note' });
  const theirs: Domain = [
    ['model', '=', APPLICANT],
    ['res_id', '=', Number(id)],
  ];
  const findIds = async () =>
    (await searchRead(api, 'mail.message', theirs, z.object({ id: f.id, body: f.text }))).flatMap((note) =>
      isSameText(note.body, body) ? note.id : [],
    );
  await step(
    'note',
    creating(() => api.write(post, firstId), findIds),
  );
}

const findTags = ({ api }: Context, name: string) =>
  search(api, 'hr.applicant.category', [['name', '=', name]]);

const apply = defineWrite({
  input: applyInputSchema,
  subject: applicantOf,
  changes: ['applicants'],
  async run(context): Promise<Applied> {
    const { input, api, idOf } = context;
    const { job, request } = input;
    const { candidate } = request;
    const warnings = [
      ...warnOfExtras('Odoo', request, ['source']),
      ...warnOfUnsent('Odoo', request, [
        'company',
        'title',
        'location',
        'additional_email_addresses',
        'additional_phone_numbers',
      ]),
    ];
    const sourceId = await findSource(request, warnings, () => searchRead(api, 'utm.source', [], named));
    const stageId = job.stages.find(({ id }) => id === request.stage_id)?.remote_id;
    const links = candidate.social_links?.map(({ url }) => url) ?? [];
    const profile = links.find((url) => url.includes('linkedin.com/'));
    const notes = [answersAsText(input), ...links.filter((url) => url !== profile)]
      .filter(Boolean)
      .join('\n\n');
    const job_id = Number(job.remote_id);

    // With its files in one transaction, so that the application is there whole or not at all.
    const identity: Domain = [
      ['job_id', '=', job_id],
      ['email_from', '=ilike', candidate.email_address.replace(/[\\%_]/g, '\\$&')],
    ];
    const id = await create(context, APPLICANT, identity, async () => ({
      job_id,
      partner_name: `${candidate.first_name} ${candidate.last_name}`,
      email_from: candidate.email_address,
      partner_phone: candidate.phone_number ?? undefined,
      linkedin_profile: profile,
      source_id: sourceId && Number(sourceId),
      stage_id: stageId ? Number(stageId) : undefined,
      applicant_notes: notes ? escapeHtml(notes).replaceAll('\n', '<br>') : undefined,
      attachment_ids: await Promise.all(
        filesOf(request).map(async (file) => [CREATE, 0, await attachmentOf(context, file)]),
      ),
    }));
    return { data: createdApplication(input, { candidate: id, application: id }, idOf), warnings };
  },
});

const MODELS: Partial<Record<ListName, string[]>> = {
  ats_candidates: ['tags', 'applicants'],
  hris_absences: ['leaves'],
};

/** "09:30" is 9.5. */
const hoursOf = (time: string | null | undefined) =>
  time ? Number(time.slice(0, 2)) + Number(time.slice(3, 5)) / 60 : undefined;

export const ODOO_WRITES = {
  apply,
  ...unifiedWrites((list) => MODELS[list] ?? [], {
    ats_move_application_to_stage: ({ ids, ...context }) =>
      edit(context, ids.application_id, { stage_id: Number(ids.stage_id) }),
    async ats_reject_application({ ids, request, ...context }) {
      const refusal = {
        refuse_reason_id: Number(ids.rejection_reason_id),
        refuse_date: odooTime(context.api.now()),
        active: false,
      };
      await edit(context, ids.application_id, refusal);
      if (request.note) await addNote(context, ids.application_id, request.note);
    },
    async ats_update_candidate({ ids: { candidate_id: id }, request: { candidate }, ...context }) {
      const [current] = await searchRead(
        context.api,
        APPLICANT,
        [['id', '=', Number(id)]],
        z.object({ partner_name: f.text }),
      );
      await edit(context, id, {
        partner_name: renamed(current?.partner_name ?? null, candidate),
        email_from: candidate.email_address,
        partner_phone: candidate.phone_number,
      });
    },
    async ats_add_candidate_tag({ ids, request: { tag }, ...context }) {
      const [known] = await findTags(context, tag.name);
      await edit(context, ids.candidate_id, {
        categ_ids: [known ? [LINK, Number(known)] : [CREATE, 0, { name: tag.name }]],
      });
    },
    ats_remove_candidate_tag: async ({ ids, request: { tag }, ...context }) =>
      edit(context, ids.candidate_id, {
        categ_ids: (await findTags(context, tag.name)).map((id) => [UNLINK, Number(id)]),
      }),
    ...notesAndFiles(addNote, addFile),

    async hris_create_absence({ ids, request, ...context }) {
      const asked = {
        employee_id: Number(ids.employee_id),
        holiday_status_id: Number(ids.absence_type_id),
        request_date_from: request.start_date.slice(0, 10),
        request_date_to: request.end_date.slice(0, 10),
      };
      const identity: Domain = Object.entries(asked).map(([field, value]) => [field, '=', value]);
      const id = await create(context, 'hr.leave', identity, () => ({
        ...asked,
        request_date_from_period: request.start_half_day ? 'pm' : 'am',
        request_date_to_period: request.end_half_day ? 'am' : 'pm',
        request_hour_from: hoursOf(request.start_time),
        request_hour_to: hoursOf(request.end_time),
        notes: request.employee_note ?? undefined,
      }));
      // The type's own rules decide whether it needs approval.
      const [leave] = await searchRead(
        context.api,
        'hr.leave',
        [['id', '=', Number(id)]],
        z.object({ state: f.text }),
      );
      const status = leave?.state === 'validate' ? 'APPROVED' : 'REQUESTED';
      const isPending = request.status === 'APPROVED' && status !== 'APPROVED';
      return {
        data: createdAbsence({ ids, request: { ...request, status } }, id, context.idOf),
        warnings: isPending
          ? [{ message: "The absence waits for approval in Odoo, as its type's rules demand." }]
          : [],
      };
    },
  }),
};
