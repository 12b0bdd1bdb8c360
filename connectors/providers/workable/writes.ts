/** A Workable candidate belongs to one job, so a candidate and their application have one id. */
import { z } from 'zod';
import { isFile } from '../../../core/forms/model.js';
import {
  addressLine,
  answersAsText,
  applyInputSchema,
  filesOf,
  formAnswersOf,
  sourceOf,
  warnOfExtras,
  warnOfUnsent,
  type Applied,
  type FormAnswer,
  type NewFile,
} from '../../../core/unified/new-application.js';
import { createdApplication } from '../../engine/applied.js';
import * as f from '../../engine/fields.js';
import {
  addOrWarn,
  creating,
  notesAndFiles,
  refusal,
  unifiedWrites,
  withBytes,
  withFiles,
} from '../../engine/unified-writes.js';
import { applicantOf, defineWrite, type WriteContext } from '../../engine/writes.js';
import { readList } from './calls.js';
import { checkResume, readFields, warnOfMissing } from './form.js';

type Context = WriteContext<unknown>;

const candidateSchema = z.object({
  candidate: z.object({
    id: f.id,
    stage: f.text,
    disqualified: f.flag,
    tags: f.list(z.string()),
    job: f.object({ shortcode: f.id }),
  }),
});

const pathOfCandidate = (id: string) => `/candidates/${encodeURIComponent(id)}`;
const readCandidate = async ({ api }: Context, id: string) =>
  (await api.json({ path: pathOfCandidate(id) }, candidateSchema)).candidate;

function memberOf({ settings }: Context): string {
  if (typeof settings.member_id === 'string') return settings.member_id;
  throw refusal(
    'Workable needs a member to act as.',
    "Set settings.member_id to a member's id, from Workable's /members.",
  );
}

async function slugOf({ api }: Context, shortcode: string, stageName: string): Promise<string> {
  const stages = await readList(api, `jobs/${encodeURIComponent(shortcode)}/stages`);
  const slug = f.text.parse(stages.find(({ name }) => name === stageName)?.slug);
  if (slug) return slug;
  throw refusal(`The job has no stage "${stageName}" in Workable.`, "Use an id from the job's stages.");
}

/** The type of a social profile, for the networks that Workable knows. */
const networkOf = (url: string) =>
  /^https?:\/\/(?:[\w-]+\.)*(linkedin|github|twitter|facebook|xing)\.com\//.exec(url)?.[1];

/** A file goes with a comment. Comments are not listed whole, so after a lost answer a person looks. */
async function comment(
  context: Context,
  id: string,
  body: string,
  { file, name = 'comment' }: { file?: NewFile; name?: string } = {},
) {
  const { api } = context;
  const member_id = memberOf(context);
  const path = `${pathOfCandidate(id)}/comments`;
  await context.step(
    name,
    withFiles(
      async () => file && { name: file.name, data: (await withBytes(api, file)).data },
      (attachment) => ({
        send: () => api.write({ path, json: { member_id, comment: { body, attachment: attachment() } } }),
      }),
    ),
  );
}

const addFile = (context: Context, id: string, file: NewFile, name?: string) =>
  comment(context, id, file.name, { file, name });

function act(
  context: Context,
  id: string,
  verb: string,
  json: object,
  isDone: (candidate: { stage: string | null; disqualified: boolean | null }) => boolean,
) {
  const body = { member_id: memberOf(context), ...json };
  return context.step(verb, {
    send: () => context.api.write({ path: `${pathOfCandidate(id)}/${verb}`, json: body }),
    lookUp: async () => (isDone(await readCandidate(context, id)) ? null : undefined),
    trustsAbsence: true,
  });
}

/** Each kind of question has a key of its own for the answer. */
async function answerOf(
  { api }: Context,
  { question: question_key, type, answer }: FormAnswer,
): Promise<object> {
  if (isFile(answer))
    return { question_key, file: { name: answer.name, data: (await withBytes(api, answer)).data } };
  if (type?.endsWith('_SELECT')) return { question_key, choices: [answer].flat() };
  return {
    question_key,
    [f.translate({ BOOLEAN: 'checked', DATE: 'date', NUMBER: 'value' }, type) ?? 'body']: answer,
  };
}

const apply = defineWrite({
  input: applyInputSchema,
  subject: applicantOf,
  changes: ['candidates'],
  async run(context): Promise<Applied> {
    const { input, api, step, idOf } = context;
    const { job, request } = input;
    const { candidate: given } = request;
    const usesForm = formAnswersOf(input).length > 0;
    const source = sourceOf(request).name;
    const files = usesForm ? request.attachments : filesOf(request);
    const cv = files.find(({ type }) => type === 'CV');
    const links = given.social_links?.map(({ url }) => url) ?? [];
    const profiles = links.filter(networkOf).map((url) => ({ type: networkOf(url), url }));
    const fields = await readFields(api, job.remote_id);
    const candidate = {
      firstname: given.first_name,
      lastname: given.last_name,
      email: given.email_address,
      phone: given.phone_number ?? undefined,
      headline: [given.title, given.company].filter(Boolean).join(', ') || undefined,
      address: addressLine(given),
      summary:
        [!usesForm && answersAsText(input), ...links.filter((url) => !networkOf(url))]
          .filter(Boolean)
          .join('\n\n') || undefined,
      social_profiles: profiles.length > 0 ? profiles : undefined,
      domain: source,
    };
    async function fetchFiles() {
      const answers = [];
      for (const answer of formAnswersOf(input)) answers.push(await answerOf(context, answer));
      const resume = cv && { name: cv.name, data: (await withBytes(api, cv)).data };
      if (resume) checkResume(fields, resume);
      return { answers: usesForm ? answers : undefined, resume };
    }
    const stageName = job.stages.find(({ id }) => id === request.stage_id)?.remote_id;
    const query = { stage: stageName && (await slugOf(context, job.remote_id, stageName)) };
    // Without `sourced: false`, Workable would file the applicant as a lead.
    const post = (files: object) => ({
      path: `/jobs/${encodeURIComponent(job.remote_id)}/candidates`,
      query,
      json: { sourced: false, candidate: { ...candidate, ...files } },
    });
    const findIds = async () =>
      f.ids.parse(
        await readList(api, 'candidates', { email: given.email_address, shortcode: job.remote_id }),
      );
    const id = await step(
      'candidate',
      withFiles(fetchFiles, (files) =>
        creating(async () => (await api.write(post(files()), candidateSchema)).candidate.id, findIds),
      ),
    );

    const warnings = [
      ...warnOfExtras('Workable', request, source ? ['source'] : []),
      ...warnOfUnsent('Workable', request, ['additional_email_addresses', 'additional_phone_numbers']),
      ...warnOfMissing(fields, {
        ...candidate,
        resume: cv,
        cover_letter: files.find(({ type }) => type === 'COVER_LETTER'),
      }),
    ];
    for (const [index, file] of files.entries()) {
      const name = `attachment ${index + 1}`;
      if (file !== cv) await addOrWarn(warnings, name, () => addFile(context, id, file, name));
    }
    return { data: createdApplication(input, { candidate: id, application: id }, idOf), warnings };
  },
});

/** Workable's notes on a rejection hold no more. */
const LONGEST_NOTE = 256;

export const WORKABLE_WRITES = {
  apply,
  ...unifiedWrites((list) => (list === 'ats_candidates' ? ['candidates'] : []), {
    ats_update_candidate({ ids, request: { candidate: change }, ...context }) {
      const candidate = {
        firstname: change.first_name,
        lastname: change.last_name,
        email: change.email_address,
        phone: change.phone_number,
      };
      const request = { method: 'PATCH', path: pathOfCandidate(ids.candidate_id), json: { candidate } };
      return context.step('update', {
        send: () => context.api.write(request),
        isIdempotent: true,
      });
    },
    ats_add_candidate_tag: ({ ids: { candidate_id: id }, request, ...context }) =>
      context.step('tag', {
        prepare: async () => [...new Set([...(await readCandidate(context, id)).tags, request.tag.name])],
        send: (tags) =>
          context.api.write({ method: 'PUT', path: `${pathOfCandidate(id)}/tags`, json: { tags } }),
        isIdempotent: true,
      }),
    ats_remove_candidate_tag: ({ ids: { candidate_id: id }, request, ...context }) =>
      context.step('tag', {
        prepare: async () =>
          (await readCandidate(context, id)).tags.filter((tag) => tag !== request.tag.name),
        send: (tags) =>
          context.api.write({ method: 'PUT', path: `${pathOfCandidate(id)}/tags`, json: { tags } }),
        isIdempotent: true,
      }),
    async ats_move_application_to_stage({ ids, ...context }) {
      const { job } = await readCandidate(context, ids.application_id);
      if (!job)
        throw refusal(
          'This candidate is in the talent pool, which has no stages.',
          'Add them to a job in Workable.',
        );
      const target_stage = await slugOf(context, job.shortcode, ids.stage_id);
      await act(context, ids.application_id, 'move', { target_stage }, ({ stage }) => stage === ids.stage_id);
    },
    async ats_reject_application({ ids, request: { note }, ...context }) {
      const json = {
        disqualify_reason_id: ids.rejection_reason_id,
        disqualify_note: note?.slice(0, LONGEST_NOTE),
      };
      await act(context, ids.application_id, 'disqualify', json, ({ disqualified }) => disqualified === true);
      if (note && note.length > LONGEST_NOTE) await comment(context, ids.application_id, note);
    },
    ...notesAndFiles(comment, addFile),
  }),
};
