import { z } from 'zod';
import type { ListName } from '../../../../core/unified/model/index.js';
import type { NewAttachment } from '../../../../core/unified/new-application.js';
import * as f from '../../../engine/fields.js';
import { refusal, resultAsText, unifiedWrites } from '../../../engine/unified-writes.js';
import type { WriteContext } from '../../../engine/writes.js';
import { attachmentOf } from './apply.js';
import * as steps from './steps.js';

type Context = WriteContext<unknown>;

const MODELS: Partial<Record<ListName, string[]>> = {
  ats_applications: ['applications', 'application_stages', 'rejection_details'],
  ats_candidates: ['candidates'],
  ats_notes: ['notes'],
  ats_attachments: ['attachments'],
};

const contacts = f.list(z.object({ value: z.string(), type: z.string() }));
const candidateSchema = z.object({
  tags: f.list(z.string()),
  email_addresses: contacts,
  phone_numbers: contacts,
});

/** An array replaces the whole collection, so the candidate is read just before. */
function patchCandidate(
  { api, actor, step }: Context,
  id: string,
  edit: (current: z.output<typeof candidateSchema>) => object,
) {
  return step('update', {
    prepare: async () => edit(candidateSchema.parse(await steps.readOne(api, 'candidates', Number(id)))),
    send: (json) => actor.write({ method: 'PATCH', path: `/candidates/${id}`, json }),
    isIdempotent: true,
  });
}

/** The first is the one that the unified API changes. */
function withFirst(list: z.output<typeof contacts>, value: string | null | undefined, type: string) {
  if (value === undefined) return undefined;
  const [first, ...others] = list;
  return [
    ...(value === null ? [] : [{ value, type: first?.type ?? type }]),
    ...others.filter((other) => other.value !== value),
  ];
}

async function addNote(
  context: Context,
  body: string,
  on: { candidate_id: number; application_id?: number },
) {
  await context.step('note', steps.createNote(context, { ...on, body, visibility: 'public' }));
}

async function addNoteToApplication(context: Context, id: string, body: string) {
  const { candidate_id } = await steps.readOne(context.api, 'applications', Number(id));
  await addNote(context, body, { candidate_id: Number(candidate_id), application_id: Number(id) });
}

async function addFile(context: Context, applicationId: string, file: NewAttachment) {
  await context.step(
    'attachment',
    steps.createAttachment(context, { application_id: Number(applicationId), ...attachmentOf(file) }),
  );
}

export const UNIFIED_HARVEST_WRITES = unifiedWrites((list) => MODELS[list] ?? [], {
  ats_update_candidate({ ids, request: { candidate }, ...context }) {
    const { first_name, last_name, email_address, phone_number } = candidate;
    return patchCandidate(context, ids.candidate_id, (current) => ({
      first_name,
      last_name,
      email_addresses: withFirst(current.email_addresses, email_address, 'personal'),
      phone_numbers: withFirst(current.phone_numbers, phone_number, 'mobile'),
    }));
  },
  ats_add_candidate_tag: ({ ids, request: { tag }, ...context }) =>
    patchCandidate(context, ids.candidate_id, ({ tags }) => ({ tags: [...new Set([...tags, tag.name])] })),
  ats_remove_candidate_tag: ({ ids, request: { tag }, ...context }) =>
    patchCandidate(context, ids.candidate_id, ({ tags }) => ({
      tags: tags.filter((name) => name !== tag.name),
    })),

  ats_move_application_to_stage: ({ ids, step, ...access }) =>
    step(
      'move',
      steps.moveApplication(access, Number(ids.application_id), { to_stage_id: Number(ids.stage_id) }),
    ),
  ats_reject_application({ ids, request, step, ...access }) {
    const body = { rejection_reason_id: Number(ids.rejection_reason_id), notes: request.note || undefined };
    return step('reject', steps.rejectApplication(access, Number(ids.application_id), body));
  },

  ats_add_application_note: ({ ids, request, ...context }) =>
    addNoteToApplication(context, ids.application_id, request.content),
  ats_add_application_result_link: ({ ids, request, ...context }) =>
    addNoteToApplication(context, ids.application_id, resultAsText(request)),
  ats_add_candidate_result_link: ({ ids, request, ...context }) =>
    addNote(context, resultAsText(request), { candidate_id: Number(ids.candidate_id) }),

  ats_add_application_attachment: ({ ids, request, ...context }) =>
    addFile(context, ids.application_id, request.attachment),
  // Harvest keeps files on applications, so this goes to the candidate's latest.
  async ats_add_candidate_attachment({ ids, request, ...context }) {
    const applications = await steps.findRows(context.api, 'applications', {
      candidate_ids: ids.candidate_id,
    });
    const latest = applications.sort((a, b) => Number(b.id) - Number(a.id))[0]?.id;
    if (!latest)
      throw refusal(
        'Greenhouse keeps files on applications, and this candidate has none.',
        'Create one first.',
      );
    await addFile(context, latest, request.attachment);
  },
});
