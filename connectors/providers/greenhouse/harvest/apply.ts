import { isFile } from '../../../../core/forms/model.js';
import {
  addressLine,
  answersAsText,
  applyInputSchema,
  warnOfExtras,
  type Applied,
  type ApplyInput,
  type NewAtsApplication,
} from '../../../../core/unified/new-application.js';
import { createdApplication } from '../../../engine/applied.js';
import { isRefusal } from '../../../engine/errors.js';
import { applicantOf, defineWrite, type Step, type WriteContext } from '../../../engine/writes.js';
import {
  createApplication,
  createAttachment,
  createCandidate,
  createNote,
  firstApplicationOf,
} from './steps.js';

const ATTACHMENT_TYPES = { CV: 'resume', COVER_LETTER: 'cover_letter', OTHER: 'other' };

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

async function createBoth({ input: { job, request }, step, ...access }: WriteContext<ApplyInput>) {
  const job_id = Number(job.remote_id);
  const stageId = job.stages.find(({ id }) => id === request.stage_id)?.remote_id;
  // One request makes both, but it cannot name a stage.
  const body = { ...candidateOf(request.candidate), application: stageId ? undefined : { job_id } };
  const candidate = await step('candidate', createCandidate(access, body));
  if (!stageId)
    return { candidate: candidate.id, application: await firstApplicationOf(access.api, candidate) };
  const placed = { candidate_id: Number(candidate.id), job_id, initial_stage_id: Number(stageId) };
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
    const { input, step, idOf } = context;
    const { request } = input;
    const ids = await createBoth(context);
    const [candidate_id, application_id] = [Number(ids.candidate), Number(ids.application)];
    const warnings = warnOfExtras('Greenhouse', request);

    // The application exists by now, so a refusal of the rest must not read as its failure.
    async function add<Before>(name: string, addition: Step<unknown, Before>): Promise<void> {
      try {
        await step(name, addition);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        warnings.push({ message: `The application lacks its ${name}. ${error.message}` });
      }
    }

    const answered = request.screening_question_answers.flatMap(({ answer }) =>
      isFile(answer) ? [answer] : [],
    );
    const files = [...request.attachments, ...answered.map((file) => ({ ...file, type: 'OTHER' as const }))];
    for (const [index, { name, type, data, data_url }] of files.entries()) {
      const file = { filename: name, content: data ?? undefined, url: data_url ?? undefined };
      await add(
        `attachment ${index + 1}`,
        createAttachment(context, { application_id, type: ATTACHMENT_TYPES[type], ...file }),
      );
    }
    const body = answersAsText(input);
    if (body)
      await add('answers', createNote(context, { candidate_id, application_id, body, visibility: 'public' }));
    return { data: createdApplication(input, ids, idOf), warnings };
  },
});
