/** Harvest has no idempotency key, so each request comes with a way to find out whether it took effect. */
import { z } from 'zod';
import { HOUR } from '../../../../core/duration.js';
import type { ProviderApi } from '../../../engine/api.js';
import { isRefusal, ProviderError, unlessRefused } from '../../../engine/errors.js';
import * as f from '../../../engine/fields.js';
import { isSameText } from '../../../engine/unified-writes.js';
import type { Step } from '../../../engine/writes.js';
import { isEmpty, readAll, type Query } from './paging.js';

/** Lists need a Site Admin, which the user who acts may not be, so `api` reads and `actor` writes. */
export interface Access {
  api: ProviderApi;
  actor: ProviderApi;
}

const rowSchema = z.looseObject({ id: f.id });
type Row = z.output<typeof rowSchema>;

export interface Created {
  id: string;
  /** Of a new candidate, if the answer tells it. */
  applicationId?: string;
}

/** A new candidate may come alone or beside its application. */
const createdSchema = z.union([
  z
    .object({ candidate: rowSchema, application: f.optional(rowSchema) })
    .transform(({ candidate, application }): Created => ({
      id: candidate.id,
      applicationId: application?.id,
    })),
  z.object({ id: f.id }),
]);

export async function findRows(api: ProviderApi, list: string, query: Query): Promise<Row[]> {
  return f.list(rowSchema).parse(await readAll(api, list, query));
}

const cannotSee = (what: string) =>
  new ProviderError({
    kind: 'rejected',
    reason: `Greenhouse does not show ${what}.`,
    action: 'Check the id, and that the credential has the list scope and acts as a Site Admin.',
  });

interface Creation {
  list: string;
  body: object;
  /** Narrows the search for the new record. Default: to those created lately. */
  query?: Query;
  isMatch(row: Row): boolean;
  /** A second test of a new match, which may cost a request. */
  isOurs?(id: string): Promise<boolean>;
}

function creation(
  { api, actor }: Access,
  wanted: Creation,
): Step<Created, { query: Query; known: string[] } | null> {
  const { list, body } = wanted;
  const findIds = async (query: Query) =>
    (await findRows(api, list, query)).filter((row) => wanted.isMatch(row)).map(({ id }) => id);
  return {
    async prepare() {
      const query = wanted.query ?? { created_at: `gte|${new Date(api.now() - HOUR).toISOString()}` };
      // A credential may have the scope to create and not the one to list.
      const known = await unlessRefused(findIds(query));
      return known ? { query, known } : null;
    },
    send: () => actor.write({ path: `/${list}`, json: body }, createdSchema),
    async lookUp(before) {
      const matches = before ? await findIds(before.query) : [];
      for (const id of matches.filter((match) => !before?.known.includes(match)))
        if ((await wanted.isOurs?.(id)) ?? true) return { id };
      // A missing permission shows as an empty list, which proves nothing.
      if (!before || (await isEmpty(api, list))) throw cannotSee(`its ${list}`);
      return undefined;
    },
    trustsAbsence: true,
  };
}

const emailsSchema = f.list(z.object({ value: z.string().toLowerCase() }));

interface NewCandidate {
  first_name: string;
  last_name: string;
  application?: { job_id: number };
  [key: string]: unknown;
}

export function firstEmailOf(candidate: NewCandidate): string | undefined {
  return emailsSchema.parse(candidate.email_addresses)[0]?.value;
}

export function createCandidate(access: Access, body: NewCandidate) {
  const email = firstEmailOf(body);
  return creation(access, {
    list: 'candidates',
    body,
    query: email ? { email } : undefined,
    isMatch: (row) =>
      email
        ? emailsSchema.parse(row.email_addresses).some(({ value }) => value === email)
        : row.first_name === body.first_name && row.last_name === body.last_name,
    // Each application makes a candidate of its own, so the same person's may be one for another job.
    async isOurs(id) {
      const applications = await findRows(access.api, 'applications', { candidate_ids: id });
      return (
        applications.every(({ job_id }) => job_id == null) ||
        applications.some(({ job_id }) => job_id === body.application?.job_id)
      );
    },
  });
}

export function createApplication(
  access: Access,
  body: { candidate_id: number; job_id?: number; [key: string]: unknown },
) {
  return creation(access, {
    list: 'applications',
    body,
    query: { candidate_ids: body.candidate_id },
    isMatch: (row) => (body.job_id ? row.job_id === body.job_id : row.prospect === true),
  });
}

export function createNote(
  access: Access,
  body: { candidate_id: number; body: string; [key: string]: unknown },
) {
  return creation(access, {
    list: 'notes',
    body: { note_type: 'NOTE', ...body },
    query: { candidate_ids: body.candidate_id },
    isMatch: (row) => isSameText(row.body, body.body),
  });
}

export function createAttachment(
  access: Access,
  body: { application_id: number; type: string; [key: string]: unknown },
) {
  return creation(access, {
    list: 'attachments',
    body,
    query: { application_ids: body.application_id },
    isMatch: (row) => row.type === body.type,
  });
}

export async function readOne(api: ProviderApi, list: string, id: number): Promise<Row> {
  const row = (await findRows(api, list, { ids: id })).find((found) => found.id === String(id));
  if (!row) throw cannotSee(`${id} among its ${list}`);
  return row;
}

interface Position {
  /** The current row of `application_stages`, and the stage that it names. */
  entry: number;
  stage: number;
}

export function moveApplication(
  { api, actor }: Access,
  id: number,
  body: { to_stage_id?: number; [key: string]: unknown },
): Step<null, Position> {
  async function locate(): Promise<Position> {
    const { stage_id: entry } = await readOne(api, 'applications', id);
    if (typeof entry !== 'number') throw cannotSee(`a stage of application ${id}, which may be finished`);
    return { entry, stage: Number((await readOne(api, 'application_stages', entry)).job_interview_stage_id) };
  }
  const sendFrom = (from_stage_id: number) =>
    actor.write({ path: `/applications/${id}/move`, json: { ...body, from_stage_id } });
  return {
    prepare: locate,
    // Sources disagree on which id `from_stage_id` takes. A refusal changes nothing, so the other can follow.
    send: async ({ entry, stage }) =>
      stage === body.to_stage_id && !body.to_job_id
        ? null
        : sendFrom(entry).catch((error: unknown) =>
            isRefusal(error) ? sendFrom(stage) : Promise.reject(error as Error),
          ),
    async lookUp(before) {
      const { entry, stage } = await locate();
      return entry !== before.entry && stage === (body.to_stage_id ?? stage) ? null : undefined;
    },
    trustsAbsence: true,
  };
}

export function rejectApplication({ api, actor }: Access, id: number, body: object): Step<null> {
  return {
    send: () => actor.write({ path: `/applications/${id}/reject`, json: body }),
    lookUp: async () => ((await readOne(api, 'applications', id)).status === 'rejected' ? null : undefined),
    trustsAbsence: true,
  };
}

/** The id of the application that was created with a new candidate. */
export async function firstApplicationOf(
  api: ProviderApi,
  { id: candidateId, applicationId }: Created,
): Promise<string> {
  if (applicationId) return applicationId;
  const application = (await findRows(api, 'applications', { candidate_ids: candidateId })).find(
    (row) => String(row.candidate_id) === candidateId,
  );
  if (application) return application.id;
  throw new ProviderError({
    kind: 'unavailable',
    reason: `Greenhouse has created candidate ${candidateId}, but does not list their application.`,
    action: 'Check that the credential acts as a Site Admin.',
  });
}
