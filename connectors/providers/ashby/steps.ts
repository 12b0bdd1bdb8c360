/** The requests that Ashby's writes are made of. */
import { z } from 'zod';
import type { NewFile } from '../../../core/unified/new-application.js';
import type { ApiRequest } from '../../engine/api.js';
import * as f from '../../engine/fields.js';
import { creating, isSameText, multipart, withBytes, withFiles } from '../../engine/unified-writes.js';
import type { WriteContext } from '../../engine/writes.js';
import { listAll, oneSchema, readOne } from './calls.js';

type Context = WriteContext<unknown>;

export const applicationSchema = z.object({
  id: f.id,
  status: f.text,
  candidate: z.object({ id: f.id }),
  job: f.object({ id: f.id }),
  currentInterviewStage: f.object({ id: f.id, interviewPlanId: f.reference }),
});
const filesSchema = z.object({ fileHandles: f.list(z.object({ id: f.id, name: f.text })) });

export const readApplication = async ({ api }: Context, applicationId: string) =>
  applicationSchema.parse(await readOne(api, 'application', { applicationId }));
export const candidateOf = async (context: Context, applicationId: string) =>
  (await readApplication(context, applicationId)).candidate.id;
export const create = async ({ api }: Context, request: ApiRequest) =>
  (await api.write(request, oneSchema)).results.id;

/** Ashby keeps notes and files on the candidate. */
export async function addNote(
  context: Context,
  candidateId: string,
  note: string,
  name = 'note',
): Promise<void> {
  const send = () => create(context, { path: '/candidate.createNote', json: { candidateId, note } });
  const findIds = async () =>
    (await listAll(context.api, 'candidate.listNotes', { candidateId })).flatMap(({ id, content }) =>
      isSameText(content, note) ? id : [],
    );
  await context.step(name, creating(send, findIds));
}

/** Only an applicant's CV becomes the résumé: a later upload would replace the one that the candidate has. */
export async function addFile(
  context: Context,
  candidateId: string,
  file: NewFile,
  { name = 'attachment', isResume = false } = {},
) {
  const { api } = context;
  const path = isResume ? '/candidate.uploadResume' : '/candidate.uploadFile';
  async function findIds(): Promise<string[]> {
    const { fileHandles } = filesSchema.parse(await readOne(api, 'candidate', { id: candidateId }));
    return fileHandles.flatMap((handle) => (isSameText(handle.name, file.name) ? handle.id : []));
  }
  await context.step(
    name,
    withFiles(
      async () => multipart({ candidateId, [isResume ? 'resume' : 'file']: await withBytes(api, file) }),
      (content) => creating(() => create(context, { path, ...content() }), findIds),
    ),
  );
}

export function changeStage(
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
