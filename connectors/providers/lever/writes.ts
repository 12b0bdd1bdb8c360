/** An opportunity is both the candidate and the application, so the two have one id. */
import { z } from 'zod';
import {
  addressLine,
  answersAsText,
  applyInputSchema,
  filesOf,
  warnOfExtras,
  type Applied,
  type NewFile,
} from '../../../core/unified/new-application.js';
import type { ApiRequest } from '../../engine/api.js';
import { createdApplication } from '../../engine/applied.js';
import * as f from '../../engine/fields.js';
import {
  addOrWarn,
  creating,
  isSameText,
  multipart,
  refusal,
  renamed,
  resultAsText,
  unifiedWrites,
  withBytes,
} from '../../engine/unified-writes.js';
import { applicantOf, defineWrite, type WriteContext } from '../../engine/writes.js';

type Context = WriteContext<unknown>;

const recordSchema = z.looseObject({ id: f.id });
const oneSchema = z.object({ data: recordSchema });
const listSchema = z.object({ data: z.array(recordSchema) });

const pathOfOpportunity = (id: string) => `/opportunities/${encodeURIComponent(id)}`;
const read = async ({ api }: Context, path: string) => (await api.json({ path }, oneSchema)).data;

async function list({ api }: Context, path: string, query: ApiRequest['query'] = {}) {
  return (await api.json({ path, query: { limit: 100, ...query } }, listSchema)).data;
}

/** Lever wants a user for whatever it creates. */
async function actorFor(context: Context, ownedPath: string): Promise<string> {
  const { owner, user } = context.settings.perform_as
    ? { owner: context.settings.perform_as, user: null }
    : await read(context, ownedPath);
  const actor = f.reference.parse(owner ?? user);
  if (actor) return actor;
  throw refusal(
    'Lever needs a user to act as, and this record has no owner.',
    "Set settings.perform_as to a Lever user's id.",
  );
}

/** A request that sets something on an opportunity, and so can be sent twice. */
function set({ api, step, settings }: Context, method: string, id: string, part: string, json: object) {
  const query = { perform_as: settings.perform_as as string | undefined };
  return step(part, {
    send: () => api.write({ method, path: `${pathOfOpportunity(id)}/${part}`, query, json }),
    isRepeatable: true,
  });
}

async function addNote(context: Context, id: string, value: string, name = 'note'): Promise<void> {
  const path = `${pathOfOpportunity(id)}/notes`;
  const query = { perform_as: context.settings.perform_as as string | undefined };
  const noteSchema = z.object({ id: f.id, fields: f.list(z.object({ value: f.text })) });
  const send = async () =>
    (
      await context.api.write(
        { path, query, json: { value } },
        z.object({ data: z.object({ noteId: f.id }) }),
      )
    ).data.noteId;
  const findIds = async () =>
    f
      .list(noteSchema)
      .parse(await list(context, path))
      .flatMap((note) => (isSameText(note.fields[0]?.value, value) ? note.id : []));
  await context.step(name, creating(send, findIds));
}

async function addFile(context: Context, id: string, file: NewFile, name = 'attachment'): Promise<void> {
  const { api } = context;
  const path = `${pathOfOpportunity(id)}/files`;
  const query = { perform_as: await actorFor(context, pathOfOpportunity(id)) };
  const content = await multipart({ file: await withBytes(api, file) });
  const send = async () => (await api.write({ path, query, ...content }, oneSchema)).data.id;
  const findIds = async () =>
    (await list(context, path)).flatMap((found) => (found.name === file.name ? found.id : []));
  await context.step(name, creating(send, findIds));
}

const apply = defineWrite({
  input: applyInputSchema,
  subject: applicantOf,
  changes: ['opportunities'],
  async run(context): Promise<Applied> {
    const { input, api, step, idOf, settings } = context;
    const { job, request } = input;
    const { candidate } = request;
    const phones = [
      candidate.phone_number,
      ...(candidate.additional_phone_numbers ?? []).map((more) => more.phone_number),
    ];
    const json = {
      name: `${candidate.first_name} ${candidate.last_name}`,
      headline: [candidate.title, candidate.company].filter(Boolean).join(', ') || undefined,
      emails: [
        candidate.email_address,
        ...(candidate.additional_email_addresses ?? []).map((more) => more.email_address),
      ],
      phones: phones.flatMap((value) => (value ? { value } : [])),
      location: addressLine(candidate),
      links: candidate.social_links?.map(({ url }) => url),
      origin: 'applied',
      postings: [job.remote_id],
      stage: job.stages.find(({ id }) => id === request.stage_id)?.remote_id ?? undefined,
    };
    const query = { perform_as: await actorFor(context, `/postings/${encodeURIComponent(job.remote_id)}`) };
    const search = {
      email: candidate.email_address,
      posting_id: job.remote_id,
      confidentiality: settings.include_confidential ? 'all' : null,
    };
    const id = await step(
      'opportunity',
      creating(
        async () => (await api.write({ path: '/opportunities', query, json }, oneSchema)).data.id,
        async () => (await list(context, '/opportunities', search)).map((found) => found.id),
      ),
    );

    const warnings = warnOfExtras('Lever', request);
    const acting = { ...context, settings: query };
    for (const [index, file] of filesOf(request).entries()) {
      const name = `attachment ${index + 1}`;
      await addOrWarn(warnings, name, () => addFile(acting, id, file, name));
    }
    const answers = answersAsText(input);
    if (answers) await addOrWarn(warnings, 'answers', () => addNote(acting, id, answers, 'answers'));
    return { data: createdApplication(input, { candidate: id, application: id }, idOf), warnings };
  },
});

const contactSchema = z.object({
  name: f.text,
  emails: f.list(z.string()),
  phones: f.list(z.looseObject({ value: z.string() })),
});

export const LEVER_WRITES = {
  apply,
  ...unifiedWrites((changed) => (changed === 'ats_candidates' ? ['opportunities'] : []), {
    // The person's details are those of the contact, which all their opportunities share.
    ats_update_candidate: ({ ids, request: { candidate }, ...context }) =>
      context.step('update', {
        prepare: () => read(context, pathOfOpportunity(ids.candidate_id)),
        send(opportunity) {
          const { name, emails, phones } = contactSchema.parse(opportunity);
          const { email_address: email, phone_number: phone } = candidate;
          const json = {
            name: renamed(name, candidate),
            emails: email === undefined ? emails : [email, ...emails.slice(1)],
            phones: phone === undefined ? phones : [...(phone ? [{ value: phone }] : []), ...phones.slice(1)],
          };
          return context.api.write({
            method: 'PUT',
            path: `/contacts/${f.id.parse(opportunity.contact)}`,
            json,
          });
        },
        isRepeatable: true,
      }),
    ats_add_candidate_tag: ({ ids, request, ...context }) =>
      set(context, 'POST', ids.candidate_id, 'addTags', { tags: [request.tag.name] }),
    ats_remove_candidate_tag: ({ ids, request, ...context }) =>
      set(context, 'POST', ids.candidate_id, 'removeTags', { tags: [request.tag.name] }),
    ats_move_application_to_stage: ({ ids, ...context }) =>
      set(context, 'PUT', ids.application_id, 'stage', { stage: ids.stage_id }),
    async ats_reject_application({ ids, request, ...context }) {
      await set(context, 'PUT', ids.application_id, 'archived', { reason: ids.rejection_reason_id });
      if (request.note) await addNote(context, ids.application_id, request.note);
    },
    ats_add_application_note: ({ ids, request, ...context }) =>
      addNote(context, ids.application_id, request.content),
    ats_add_application_result_link: ({ ids, request, ...context }) =>
      addNote(context, ids.application_id, resultAsText(request)),
    ats_add_candidate_result_link: ({ ids, request, ...context }) =>
      addNote(context, ids.candidate_id, resultAsText(request)),
    ats_add_application_attachment: ({ ids, request, ...context }) =>
      addFile(context, ids.application_id, request.attachment),
    ats_add_candidate_attachment: ({ ids, request, ...context }) =>
      addFile(context, ids.candidate_id, request.attachment),
  }),
};
