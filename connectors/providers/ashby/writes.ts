import { z } from 'zod';
import type { ListName } from '../../../core/unified/model/index.js';
import {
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
import { listAll, oneSchema, readOne } from './calls.js';

type Context = WriteContext<unknown>;

const applicationSchema = z.object({
  status: f.text,
  candidate: z.object({ id: f.id }),
  job: f.object({ id: f.id }),
  currentInterviewStage: f.object({ id: f.id, interviewPlanId: f.reference }),
});
const filesSchema = z.object({ fileHandles: f.list(z.object({ id: f.id, name: f.text })) });

const readApplication = async ({ api }: Context, applicationId: string) =>
  applicationSchema.parse(await readOne(api, 'application', { applicationId }));
const candidateOf = async (context: Context, applicationId: string) =>
  (await readApplication(context, applicationId)).candidate.id;
const create = async ({ api }: Context, request: ApiRequest) =>
  (await api.write(request, oneSchema)).results.id;

/** Ashby keeps notes and files on the candidate. */
async function addNote(context: Context, candidateId: string, note: string, name = 'note'): Promise<void> {
  const send = () => create(context, { path: '/candidate.createNote', json: { candidateId, note } });
  const findIds = async () =>
    (await listAll(context.api, 'candidate.listNotes', { candidateId })).flatMap(({ id, content }) =>
      isSameText(content, note) ? id : [],
    );
  await context.step(name, creating(send, findIds));
}

/** Only an applicant's CV becomes the résumé: a later upload would replace the one that the candidate has. */
async function addFile(
  context: Context,
  candidateId: string,
  file: NewFile,
  { name = 'attachment', isResume = false } = {},
) {
  const { api } = context;
  const content = await multipart({
    candidateId,
    [isResume ? 'resume' : 'file']: await withBytes(api, file),
  });
  const send = () =>
    create(context, { path: isResume ? '/candidate.uploadResume' : '/candidate.uploadFile', ...content });
  async function findIds(): Promise<string[]> {
    const { fileHandles } = filesSchema.parse(await readOne(api, 'candidate', { id: candidateId }));
    return fileHandles.flatMap((handle) => (handle.name === file.name ? handle.id : []));
  }
  await context.step(name, creating(send, findIds));
}

function changeStage(
  context: Context,
  json: { applicationId: string; interviewStageId: string; archiveReasonId?: string },
) {
  return context.step('move', {
    send: () => context.api.write({ path: '/application.changeStage', json }),
    async lookUp() {
      const { currentInterviewStage: stage } = await readApplication(context, json.applicationId);
      return stage?.id === json.interviewStageId ? null : undefined;
    },
    trustsAbsence: true,
  });
}

const apply = defineWrite({
  input: applyInputSchema,
  subject: applicantOf,
  changes: ['candidates', 'applications'],
  async run(context): Promise<Applied> {
    const { input, api, step, idOf } = context;
    const { job, request } = input;
    const {
      first_name,
      last_name,
      email_address: email,
      phone_number,
      location,
      ...rest
    } = request.candidate;
    const links = rest.social_links?.map(({ url }) => url) ?? [];
    const person = {
      name: `${first_name} ${last_name}`,
      email,
      phoneNumber: phone_number ?? undefined,
      alternateEmailAddresses: rest.additional_email_addresses?.map((more) => more.email_address),
      linkedInUrl: links.find((url) => url.includes('linkedin.com/')),
      githubUrl: links.find((url) => url.includes('github.com/')),
      website: links.find((url) => !/(linkedin|github)\.com\//.test(url)),
      location: location
        ? { city: location.city ?? undefined, region: location.state ?? undefined, country: location.country }
        : undefined,
    };
    const candidateId = await step(
      'candidate',
      creating(
        () => create(context, { path: '/candidate.create', json: person }),
        async () => (await listAll(api, 'candidate.search', { email })).map(({ id }) => id),
      ),
    );
    // Without a stage, Ashby would file the applicant as a lead.
    const interviewStageId =
      job.stages.find(({ id }) => id === request.stage_id)?.remote_id ?? 'FirstPreInterviewScreen';
    const application = await step(
      'application',
      creating(
        () =>
          create(context, {
            path: '/application.create',
            json: { candidateId, jobId: job.remote_id, interviewStageId },
          }),
        async () => f.list(f.id).parse((await readOne(api, 'candidate', { id: candidateId })).applicationIds),
      ),
    );

    const warnings = warnOfExtras('Ashby', request);
    for (const field of ['company', 'title', 'additional_phone_numbers'] as const)
      if (rest[field]?.length)
        warnings.push({ message: `Ashby has no place for candidate.${field}, so it was not sent.` });
    const files = filesOf(request);
    const resume = files.find(({ type }) => type === 'CV');
    for (const [index, file] of files.entries()) {
      const name = `attachment ${index + 1}`;
      await addOrWarn(warnings, name, () =>
        addFile(context, candidateId, file, { name, isResume: file === resume }),
      );
    }
    const answers = answersAsText(input);
    if (answers)
      await addOrWarn(warnings, 'answers', () => addNote(context, candidateId, answers, 'answers'));
    return { data: createdApplication(input, { candidate: candidateId, application }, idOf), warnings };
  },
});

const MODELS: Partial<Record<ListName, string[]>> = {
  ats_applications: ['applications'],
  ats_candidates: ['candidates'],
};

/** Ashby's API cannot take a tag off. */
export const ASHBY_WRITES = {
  apply,
  ...unifiedWrites((list) => MODELS[list] ?? [], {
    ats_update_candidate: ({ ids: { candidate_id: id }, request: { candidate }, api, step }) =>
      step('update', {
        prepare: async () => renamed(f.text.parse((await readOne(api, 'candidate', { id })).name), candidate),
        send: (name) =>
          api.write({
            path: '/candidate.update',
            json: { id, name, email: candidate.email_address, phoneNumber: candidate.phone_number },
          }),
        isRepeatable: true,
      }),
    ats_add_candidate_tag: ({ ids, request, ...context }) =>
      context.step('tag', {
        // Creating a tag that exists gives that one.
        prepare: () => create(context, { path: '/candidateTag.create', json: { title: request.tag.name } }),
        send: (tagId) =>
          context.api.write({ path: '/candidate.addTag', json: { candidateId: ids.candidate_id, tagId } }),
        isRepeatable: true,
      }),

    ats_move_application_to_stage: ({ ids, ...context }) =>
      changeStage(context, { applicationId: ids.application_id, interviewStageId: ids.stage_id }),
    // A rejection is a move to the archive stage of the application's interview plan.
    async ats_reject_application({ ids, request, ...context }) {
      const { candidate, currentInterviewStage: current } = await readApplication(
        context,
        ids.application_id,
      );
      const stages = await listAll(context.api, 'interviewStage', {
        interviewPlanId: current?.interviewPlanId,
      });
      const archive = stages.find(({ type }) => type === 'Archived');
      if (!archive)
        throw refusal("The application's interview plan has no archive stage.", 'Add one in Ashby.');
      await changeStage(context, {
        applicationId: ids.application_id,
        interviewStageId: archive.id,
        archiveReasonId: ids.rejection_reason_id,
      });
      if (request.note) await addNote(context, candidate.id, request.note);
    },

    ats_add_application_note: async ({ ids, request, ...context }) =>
      addNote(context, await candidateOf(context, ids.application_id), request.content),
    ats_add_application_result_link: async ({ ids, request, ...context }) =>
      addNote(context, await candidateOf(context, ids.application_id), resultAsText(request)),
    ats_add_candidate_result_link: ({ ids, request, ...context }) =>
      addNote(context, ids.candidate_id, resultAsText(request)),
    ats_add_application_attachment: async ({ ids, request, ...context }) =>
      addFile(context, await candidateOf(context, ids.application_id), request.attachment),
    ats_add_candidate_attachment: ({ ids, request, ...context }) =>
      addFile(context, ids.candidate_id, request.attachment),
  }),
};
