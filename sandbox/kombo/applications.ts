import { z } from 'zod';
import type { Reply } from '../kit/index.js';
import { nulls } from '../kit/fields.js';
import type { Dataset } from './dataset.js';
import { InvalidInput, komboError } from './errors.js';
import type { Fields, KomboRecord } from './models/model.js';
import { parse } from './query.js';

const text = z.string().min(1);
const contactType = z.enum(['PERSONAL', 'WORK', 'OTHER']);

const candidateBody = z
  .object({
    company: text,
    title: text,
    phone_number: text,
    additional_email_addresses: z.array(z.object({ type: contactType, email_address: z.email() })),
    additional_phone_numbers: z.array(z.object({ type: contactType, phone_number: text })),
    location: z.looseObject({ country: z.string().regex(/^[A-Z]{2}$/) }),
    gender: z.enum(['MALE', 'FEMALE', 'OTHER']),
    availability_date: text,
    salary_expectations: z.object({ period: z.enum(['MONTH', 'YEAR']), amount: z.number() }),
    social_links: z.array(z.object({ url: z.url() })),
  })
  .partial()
  .extend({ first_name: text, last_name: text, email_address: z.email() });

const attachment = z
  .object({ data: z.base64(), content_type: text, data_url: z.url() })
  .partial()
  .extend({ name: text, type: z.enum(['CV', 'COVER_LETTER', 'OTHER']) })
  .refine(
    ({ data, content_type, data_url }) => (data ? content_type && !data_url : data_url),
    'Give either data with content_type, or data_url.',
  );

const applicationBody = z.object({
  candidate: candidateBody,
  stage_id: text.optional(),
  attachments: z.array(attachment).default([]),
  screening_question_answers: z.array(z.object({ question_id: text, answer: z.unknown() })).default([]),
});

/** Makes a candidate and an application each time it is called, unless the ATS refuses repeats. */
export function createApplication(
  data: Dataset,
  jobId: string,
  body: unknown,
  ats: { now: string; refusesRepeats: boolean },
): Reply {
  const { candidate, stage_id, attachments, screening_question_answers } = parse(applicationBody, body);
  const job = data
    .list('ats_jobs')
    .find(({ id, remote_id }) => [id, `remote:${String(remote_id)}`].includes(jobId));
  if (!job)
    return komboError('PLATFORM.INPUT_INVALID', { status: 404, message: `There is no job ${jobId}.` });
  if (job.status !== 'OPEN') return komboError('ATS.JOB_CLOSED');
  const [stageIds, questionIds] = [idsOf(job.stages), idsOf(job.screening_questions)];
  if (stage_id && !stageIds.includes(stage_id)) throw new InvalidInput(`The job has no stage ${stage_id}.`);
  for (const { question_id } of screening_question_answers) {
    if (!questionIds.includes(question_id)) throw new InvalidInput(`The job has no question ${question_id}.`);
  }
  if (ats.refusesRepeats && hasApplied(data, job.id, candidate.email_address))
    return komboError('ATS.APPLICATION_ALREADY_EXISTS');

  const times = { remote_created_at: ats.now, remote_updated_at: ats.now };
  const { id: candidate_id } = data.add('ats_candidates', { ...candidateFields(candidate), ...times });
  const { interviews, offers, ...application } = data.add('ats_applications', {
    ...times,
    ...nulls('rejection_reason_name rejected_at'),
    outcome: 'PENDING',
    job_id: job.id,
    candidate_id,
    current_stage_id: stage_id ?? stageIds[0] ?? null,
    screening_question_answers: [],
  });
  for (const { name, type } of attachments)
    data.add('ats_attachments', {
      ...times,
      candidate_id,
      application_id: application.id,
      type,
      file_name: name,
    });
  const { applications, ...person } = data.get('ats_candidates', candidate_id);
  return {
    status: 200,
    body: { status: 'success', data: { ...application, candidate: person }, warnings: [] },
  };
}

const idsOf = (records: unknown) => (records as KomboRecord[]).map(({ id }) => id);

function hasApplied(data: Dataset, jobId: string, email: string): boolean {
  const applicants = data.list('ats_applications').filter(({ job_id }) => job_id === jobId);
  const addresses = applicants.flatMap(
    ({ candidate }) => ((candidate as Fields | null)?.email_addresses ?? []) as Fields[],
  );
  return addresses.some(({ email_address }) => String(email_address).toLowerCase() === email.toLowerCase());
}

function candidateFields(given: z.infer<typeof candidateBody>): Fields {
  const { first_name, last_name, email_address, phone_number, company = null, title = null } = given;
  const phones = phone_number ? [{ phone_number, type: null }] : [];
  return {
    first_name,
    last_name,
    company,
    title,
    email_addresses: [{ email_address, type: 'PERSONAL' }, ...(given.additional_email_addresses ?? [])],
    phone_numbers: [...phones, ...(given.additional_phone_numbers ?? [])],
    social_media: (given.social_links ?? []).map(({ url }) => ({ link: url, type: null, username: null })),
    location: given.location ?? null,
    source: null,
    tag_ids: [],
  };
}
