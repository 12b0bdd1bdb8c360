/** A link ties a job of the user's own, such as one on their job board, to the customer's job in the ATS. */
import { z } from 'zod';

const given = z.string().trim().min(1).max(2000).optional();

export const ownJobSchema = z
  .strictObject({
    remote_id: given.describe("The ATS's id of the job or of one of its posts"),
    job_code: given,
    post_url: given,
    title: given.describe('Gives only suggestions, which a person must confirm'),
    location: given.describe('Ranks the suggestions'),
  })
  .refine(
    ({ location, ...rest }) => Object.keys(rest).length > 0,
    'Give remote_id, job_code, post_url or title',
  );
export type OwnJob = z.output<typeof ownJobSchema>;

export const jobSummarySchema = z.object({
  id: z.string(),
  remote_id: z.string().nullable(),
  name: z.string().nullable(),
  job_code: z.string().nullable(),
  status: z.string().nullable(),
  location: z.string().nullable(),
  exposed: z.boolean(),
});

export interface JobSummary extends z.output<typeof jobSummarySchema> {
  deleted: boolean;
  post_ids: string[];
  post_urls: string[];
}

export const linkSchema = z.object({
  id: z.string().describe('Your id of your own job'),
  given: z.record(z.string(), z.string().optional()),
  job_id: z.string().nullable().describe('The unified id of the job in the ATS'),
  matched_by: z.enum(['remote_id', 'job_code', 'post_url', 'person']).nullable(),
  status: z.enum(['ACTIVE', 'INACTIVE', 'UNCONFIRMED']),
  inactive_reason: z.enum(['JOB_DELETED', 'JOB_NOT_OPEN', 'JOB_NOT_EXPOSED']).nullable(),
  updated_at: z.iso.datetime(),
});
export type JobLink = Omit<z.output<typeof linkSchema>, 'given'> & { given: OwnJob };
export type LinkState = Pick<JobLink, 'job_id' | 'matched_by' | 'status' | 'inactive_reason'>;

/** Why the job takes no applications, or null if it does. */
export function obstacleTo(job: JobSummary | undefined): JobLink['inactive_reason'] {
  if (!job || job.deleted) return 'JOB_DELETED';
  // Some tools tell no status.
  if (job.status !== null && job.status !== 'OPEN') return 'JOB_NOT_OPEN';
  return job.exposed ? null : 'JOB_NOT_EXPOSED';
}

export function linkedTo(
  jobId: string,
  job: JobSummary | undefined,
  matchedBy: JobLink['matched_by'],
): LinkState {
  const reason = obstacleTo(job);
  return {
    job_id: jobId,
    matched_by: matchedBy,
    status: reason ? 'INACTIVE' : 'ACTIVE',
    inactive_reason: reason,
  };
}

export const exposureSchema = z.strictObject({
  default: z
    .boolean()
    .optional()
    .describe('For jobs with no choice of their own. Never exposes a confidential or internal one'),
  jobs: z
    .record(z.string(), z.boolean().nullable())
    .default({})
    .describe('By unified id. Null takes a choice back'),
});
export type Exposure = z.output<typeof exposureSchema>;
