/** Kombo's ATS records. A mapping gives what its provider knows, and these fill in the rest. */
import { blank, COMMON, type Address, type Builder, type Ref, type Stamps, type Text } from './records.js';

/** The unified id of a provider's record in a list. */
export type IdOf = (list: string, remoteId: string) => string;

export function refTo(idOf: IdOf, list: string, remoteId: string): Ref {
  return { id: idOf(list, remoteId), remote_id: remoteId };
}

export type Named = Ref & { name: Text };
export type Stage = Named & { index: number | null };
export type Person = Ref & { first_name: Text; last_name: Text; email?: Text };

export interface Job extends Stamps {
  name: Text;
  job_code: Text;
  description: Text;
  confidential: boolean | null;
  /** `OPEN`, `CLOSED`, `DRAFT`, `ARCHIVED`, or the provider's own word. So it is with the other enums of a job. */
  status: Text;
  visibility: Text;
  employment_type: Text;
  remote_work_status: Text;
  department: Text;
  location: Address | null;
  post_url: Text;
  opened_at: Text;
  closed_at: Text;
  stages: Stage[];
  screening_questions: object[];
  job_postings: (Ref & {
    title: Text;
    description_html: Text;
    status: 'ACTIVE' | 'INACTIVE' | 'DRAFT';
    visibility: 'PUBLIC' | 'INTERNAL' | 'UNLISTED';
    url: Text;
  })[];
  hiring_team: (Person & { hiring_team_roles: string[] })[];
}

const JOB = blank(
  `${COMMON} name job_code description confidential weekly_hours status visibility employment_type
   remote_work_status category department post_url experience_level salary_amount salary_amount_from
   salary_amount_to salary_currency salary_period location remote_url opened_at closed_at contact_id`,
  'integration_fields screening_questions',
);

export const job: Builder<Job> = ({ stages = [], job_postings = [], hiring_team = [], ...fields }) =>
  JOB({
    ...fields,
    stages: stages.map((stage) => ({ ...stage, remote_data: null })),
    job_postings: job_postings.map((posting) => ({ ...posting, remote_data: null })),
    hiring_team: hiring_team.map((member) => ({ ...member, job_roles: [] })),
  });

export interface Contact {
  first_name: Text;
  last_name: Text;
  email_addresses: { email_address: string; type: Text }[];
  phone_numbers: { phone_number: string; type: Text }[];
  social_media: { link: string }[];
  tags: Named[];
  source?: Text;
}

/** An application's state, which its candidate shows too. */
export interface Standing extends Ref, Omit<Stamps, 'custom_fields'> {
  outcome: 'PENDING' | 'HIRED' | 'DECLINED';
  rejection_reason_name: Text;
  rejected_at: Text;
  current_stage: Stage | null;
  job: Named | null;
}

export interface Candidate extends Contact, Stamps {
  company: Text;
  title: Text;
  confidential: boolean | null;
  location: Address | null;
  applications: Standing[];
}

const CANDIDATE = blank(
  `${COMMON} first_name last_name company title confidential source location remote_url`,
  'integration_fields email_addresses phone_numbers social_media tags',
);

export const candidate: Builder<Candidate> = ({ applications = [], ...fields }) =>
  CANDIDATE({
    ...fields,
    applications: applications.map((standing) => ({
      ...standing,
      remote_url: null,
      changed_at: standing.remote_updated_at ?? standing.remote_created_at ?? new Date(0).toISOString(),
    })),
  });

export interface Application extends Standing, Stamps {
  candidate: (Ref & Contact) | null;
  screening_question_answers: object[];
  interviews: (Ref & Meeting)[];
  offers: (Ref & Pick<Offer, 'status'>)[];
}

const APPLICATION = blank(
  `${COMMON} outcome rejection_reason_name rejected_at remote_url candidate current_stage job`,
  'integration_fields screening_question_answers interviews offers',
);

export const application: Builder<Application> = (fields) =>
  APPLICATION({
    ...fields,
    candidate: fields.candidate && { source: null, remote_url: null, ...fields.candidate },
    candidate_id: fields.candidate?.id ?? null,
    job_id: fields.job?.id ?? null,
    current_stage_id: fields.current_stage?.id ?? null,
  });

export interface Meeting {
  title: Text;
  starting_at: Text;
  ending_at: Text;
  location: Address | null;
  canceled: boolean | null;
}

interface OnApplication extends Stamps {
  application_id: Text;
  application: object | null;
}

export const interview: Builder<Meeting & OnApplication & { video_conferencing_url: Text; users: Person[] }> =
  blank(
    `remote_data remote_created_at remote_updated_at title starting_at ending_at location
     video_conferencing_url application_id stage_id canceled application`,
    'users',
  );

export interface Offer extends OnApplication {
  status: 'ACCEPTED' | 'DECLINED' | 'SENT' | 'APPROVED' | 'DRAFT' | 'ABANDONED' | null;
  employment_start_date: Text;
}

export const offer: Builder<Offer> = blank(
  `${COMMON} status employment_start_date application_id application`,
  'integration_fields',
);

export const scorecard: Builder<
  Stamps & { candidate_id: Text; application_id: Text; interview_id: Text; author_id: Text } & {
    author: Person | null;
    responses: object[];
  }
> = blank(
  'remote_data remote_created_at remote_updated_at candidate_id application_id interview_id author_id author',
  'responses',
);

export const user: Builder<Person & { status: 'ACTIVE' | 'INACTIVE'; system_roles: object[] }> = blank(
  'remote_data first_name last_name email status',
  'system_roles',
);

export const rejectionReason: Builder<Named> = blank('remote_data name');

/** For providers that keep one name. The last word is taken for the last name. */
export function splitName(name: Text): Pick<Contact, 'first_name' | 'last_name'> {
  const words = name?.trim().split(/\s+/).filter(Boolean) ?? [];
  const last = words.length > 1 ? words.pop() : undefined;
  return { first_name: words.join(' ') || null, last_name: last ?? null };
}

/** For providers whose tags or stages are only names, which then serve as their ids. */
export function byName(idOf: IdOf, list: string, name: string): Named {
  return { ...refTo(idOf, list, name), name };
}
