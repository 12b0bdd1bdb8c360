import { z } from 'zod';
import { isFile, type FileAnswer } from '../../../core/forms/model.js';
import {
  answersAsText,
  applyInputSchema,
  filesOf,
  formAnswersOf,
  warnOfExtras,
  warnOfUnsent,
  type Applied,
  type ApplyInput,
  type FormAnswer,
} from '../../../core/unified/new-application.js';
import { createdApplication } from '../../engine/applied.js';
import * as f from '../../engine/fields.js';
import {
  addOrWarn,
  checkAsked,
  creating,
  findSource,
  multipart,
  refusal,
  withBytes,
} from '../../engine/unified-writes.js';
import { applicantOf, defineWrite, type WriteContext } from '../../engine/writes.js';
import { listAll, readOne } from './calls.js';
import { fillIn, formSchema, placeOf, questionsIn, RESUME } from './form.js';
import { addFile, addNote, applicationSchema, changeStage, create, readApplication } from './steps.js';

type Context = WriteContext<ApplyInput>;

const stageOf = ({ job, request }: ApplyInput) =>
  job.stages.find(({ id }) => id === request.stage_id)?.remote_id;
const findCandidates = ({ api, input }: Context) =>
  listAll(api, 'candidate.search', { email: input.request.candidate.email_address });
const applicationsOf = (candidate: Record<string, unknown>) => f.list(f.id).parse(candidate.applicationIds);

async function createBoth(context: Context, sourceId: string | undefined) {
  const { input, api, step } = context;
  const { candidate: given } = input.request;
  const links = given.social_links?.map(({ url }) => url) ?? [];
  const person = {
    name: `${given.first_name} ${given.last_name}`,
    email: given.email_address,
    phoneNumber: given.phone_number ?? undefined,
    alternateEmailAddresses: given.additional_email_addresses?.map((more) => more.email_address),
    linkedInUrl: links.find((url) => url.includes('linkedin.com/')),
    githubUrl: links.find((url) => url.includes('github.com/')),
    website: links.find((url) => !/(linkedin|github)\.com\//.test(url)),
    location: placeOf(given),
    sourceId,
  };
  const candidate = await step(
    'candidate',
    creating(
      () => create(context, { path: '/candidate.create', json: person }),
      async () => f.ids.parse(await findCandidates(context)),
    ),
  );
  // Without a stage, Ashby would file the applicant as a lead.
  const interviewStageId = stageOf(input) ?? 'FirstPreInterviewScreen';
  const json = { candidateId: candidate, jobId: input.job.remote_id, interviewStageId, sourceId };
  const application = await step(
    'application',
    creating(
      () => create(context, { path: '/application.create', json }),
      async () => applicationsOf(await readOne(api, 'candidate', { id: candidate })),
    ),
  );
  return { candidate, application };
}

const submittedSchema = z.object({
  results: z.object({
    submittedFormInstance: z.object({ id: f.id }),
    formMessages: f.object({ blocked: f.flag }),
  }),
});

/** Marks the id of a submission, which is all that Ashby tells, apart from that of an application. */
const SUBMISSION = 'submission:';

/** The job's posting that asks these questions, filled in. */
async function fillPosting({ api, input }: Context, answers: FormAnswer[]) {
  const forms = [];
  for (const { id, jobId } of await listAll(api, 'jobPosting'))
    if (jobId === input.job.remote_id)
      forms.push({
        id,
        form: formSchema.parse(
          (await readOne(api, 'jobPosting', { jobPostingId: id })).applicationFormDefinition,
        ),
      });
  const own = answers.filter(({ question }) => question !== RESUME);
  const posting =
    forms.find(({ form }) =>
      own.every(({ question }) => questionsIn(form).some(({ id }) => id === question)),
    ) ?? forms[0];
  if (!posting)
    throw refusal('Ashby no longer has a published posting for this job.', 'Nothing was created.');
  checkAsked(own, questionsIn(posting.form));

  const fieldSubmissions = fillIn(posting.form, input.request.candidate, answers);
  const parts: Record<string, string | FileAnswer> = {
    jobPostingId: posting.id,
    applicationForm: JSON.stringify({ fieldSubmissions }),
  };
  for (const { question, answer } of answers)
    if (isFile(answer)) parts[question] = await withBytes(api, answer);
  return parts;
}

async function submitForm(context: Context, answers: FormAnswer[]) {
  const { api, input, step } = context;
  async function send(parts: Record<string, string | FileAnswer>): Promise<string> {
    const { results } = await api.write(
      { path: '/applicationForm.submit', ...(await multipart(parts)) },
      submittedSchema,
    );
    if (results.formMessages?.blocked)
      throw refusal(
        "The customer's limits on repeated applications have blocked this one.",
        'Nothing was created.',
      );
    return SUBMISSION + results.submittedFormInstance.id;
  }
  async function findIds(): Promise<string[]> {
    const ids = [];
    for (const id of (await findCandidates(context)).flatMap(applicationsOf))
      if ((await readApplication(context, id)).job?.id === input.job.remote_id) ids.push(id);
    return ids;
  }
  const found = await step(
    'form',
    creating(send, findIds, () => fillPosting(context, answers)),
  );
  const key = found.startsWith(SUBMISSION)
    ? { submittedFormInstanceId: found.slice(SUBMISSION.length) }
    : { applicationId: found };
  const { id, candidate } = applicationSchema.parse(await readOne(api, 'application', key));
  return { candidate: candidate.id, application: id };
}

/** Answers go through the posting's own form, where they become Ashby's fields. */
export const apply = defineWrite({
  input: applyInputSchema,
  subject: applicantOf,
  changes: ['candidates', 'applications'],
  async run(context): Promise<Applied> {
    const { input, api, step, idOf } = context;
    const { request } = input;
    const warnings = [
      ...warnOfExtras('Ashby', request, ['source']),
      ...warnOfUnsent('Ashby', request, ['company', 'title', 'additional_phone_numbers']),
    ];
    const sourceId = await findSource(request, warnings, async () =>
      (await listAll(api, 'source')).map(({ id, title }) => ({ id, name: f.text.parse(title) })),
    );
    const answers = formAnswersOf(input);
    const usesForm = answers.length > 0;
    const cv = request.attachments.find(({ type }) => type === 'CV');
    const ids = await (usesForm
      ? submitForm(context, [...answers, ...(cv ? [{ question: RESUME, type: 'FILE', answer: cv }] : [])])
      : createBoth(context, sourceId));

    const files = usesForm ? request.attachments.filter((file) => file !== cv) : filesOf(request);
    for (const [index, file] of files.entries()) {
      const name = `attachment ${index + 1}`;
      await addOrWarn(warnings, name, () =>
        addFile(context, ids.candidate, file, { name, isResume: file === cv }),
      );
    }
    const [applicationId, interviewStageId, text] = [ids.application, stageOf(input), answersAsText(input)];
    if (usesForm) {
      warnings.push(...warnOfUnsent("Ashby's form", request, ['social_links', 'additional_email_addresses']));
      const changeSource = () =>
        api.write({ path: '/application.changeSource', json: { applicationId, sourceId } });
      if (sourceId)
        await addOrWarn(warnings, 'source', () => step('source', { send: changeSource, isIdempotent: true }));
      if (interviewStageId)
        await addOrWarn(warnings, 'stage', () => changeStage(context, { applicationId, interviewStageId }));
    } else if (text)
      await addOrWarn(warnings, 'answers', () => addNote(context, ids.candidate, text, 'answers'));
    return { data: createdApplication(input, ids, idOf), warnings };
  },
});
