import { z } from 'zod';
import {
  addressLine,
  answersAsText,
  applyInputSchema,
  filesOf,
  warnOfExtras,
  type Applied,
  type ApplyInput,
  type NewAtsApplication,
  type NewAttachment,
} from '../../../../core/unified/new-application.js';
import { createdApplication } from '../../../engine/applied.js';
import * as f from '../../../engine/fields.js';
import { addOrWarn, findSource } from '../../../engine/unified-writes.js';
import { applicantOf, defineWrite, type Step, type WriteContext } from '../../../engine/writes.js';
import {
  createApplication,
  createAttachment,
  createCandidate,
  createNote,
  findRows,
  firstApplicationOf,
} from './steps.js';

const ATTACHMENT_TYPES = { CV: 'resume', COVER_LETTER: 'cover_letter', OTHER: 'other' };

export function attachmentOf({ name, type, data, data_url }: NewAttachment) {
  return {
    type: ATTACHMENT_TYPES[type],
    filename: name,
    content: data ?? undefined,
    url: data_url ?? undefined,
  };
}

function candidateOf(given: NewAtsApplication['candidate']) {
  const address = addressLine(given);
  const emails = [
    { type: 'PERSONAL', email_address: given.email_address },
    ...(given.additional_email_addresses ?? []),
  ];
  return {
    first_name: given.first_name,
    last_name: given.last_name,
    company: given.company ?? undefined,
    title: given.title ?? undefined,
    email_addresses: emails.map(({ type, email_address }) => ({
      value: email_address,
      type: type.toLowerCase(),
    })),
    phone_numbers: [
      ...(given.phone_number ? [{ value: given.phone_number, type: 'mobile' }] : []),
      ...(given.additional_phone_numbers ?? []).map(({ type, phone_number }) => ({
        value: phone_number,
        type: type === 'WORK' ? 'work' : 'other',
      })),
    ],
    addresses: address ? [{ value: address, type: 'home' }] : [],
    social_media_addresses: (given.social_links ?? []).map(({ url }) => ({ value: url })),
  };
}

const passedThrough = f.optional(z.record(z.string(), z.unknown()));
const remoteFieldsSchema = f.object({
  greenhouse: f.object({ candidate: passedThrough, application: passedThrough }),
});
const sourcesSchema = f.list(z.object({ id: f.id, name: f.text }));

async function createBoth(
  { input: { job, request }, step, ...access }: WriteContext<ApplyInput>,
  sourceId?: string,
) {
  const own = remoteFieldsSchema.parse(request.remote_fields)?.greenhouse;
  const stageId = job.stages.find(({ id }) => id === request.stage_id)?.remote_id;
  const applied = { job_id: Number(job.remote_id), source_id: sourceId ? Number(sourceId) : undefined };
  // One request makes both, but it can name little more than the job and the source.
  const isOneRequest = !stageId && !own?.application;
  const body = {
    ...candidateOf(request.candidate),
    ...own?.candidate,
    application: isOneRequest ? applied : undefined,
  };
  const candidate = await step('candidate', createCandidate(access, body));
  if (isOneRequest)
    return { candidate: candidate.id, application: await firstApplicationOf(access.api, candidate) };
  const placed = {
    ...applied,
    initial_stage_id: stageId ? Number(stageId) : undefined,
    ...own?.application,
    candidate_id: Number(candidate.id),
  };
  return {
    candidate: candidate.id,
    application: (await step('application', createApplication(access, placed))).id,
  };
}

/** The unified API's new application. Harvest takes no answers, so they become a note. */
export const apply = defineWrite({
  input: applyInputSchema,
  subject: applicantOf,
  changes: ['candidates', 'applications', 'application_stages', 'attachments', 'notes'],
  async run(context): Promise<Applied> {
    const { input, api, step, idOf } = context;
    const { request } = input;
    const warnings = warnOfExtras('Greenhouse', request, ['source', 'remote_fields']);
    const listSources = async () => sourcesSchema.parse(await findRows(api, 'sources', {}));
    const ids = await createBoth(context, await findSource(request, warnings, listSources));
    const [candidate_id, application_id] = [Number(ids.candidate), Number(ids.application)];

    const add = <Before>(name: string, addition: Step<unknown, Before>) =>
      addOrWarn(warnings, name, () => step(name, addition));
    for (const [index, file] of filesOf(request).entries())
      await add(
        `attachment ${index + 1}`,
        createAttachment(context, { application_id, ...attachmentOf(file) }),
      );
    const body = answersAsText(input);
    if (body)
      await add('answers', createNote(context, { candidate_id, application_id, body, visibility: 'public' }));
    return { data: createdApplication(input, ids, idOf), warnings };
  },
});
