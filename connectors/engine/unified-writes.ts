/** What a provider's unified writes are made of. */
import { z } from 'zod';
import { decodeHTML } from 'entities';
import { InputError } from '../../core/errors.js';
import type { FileAnswer } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import { splitName } from '../../core/unified/ats.js';
import type { ListName } from '../../core/unified/model/index.js';
import {
  sourceOf,
  type Applied,
  type FormAnswer,
  type NewAtsApplication,
  type NewFile,
} from '../../core/unified/new-application.js';
import { EFFECTS, routeOf, type UnifiedWrite } from '../../core/unified/writes/definition.js';
import {
  UNIFIED_ACTIONS,
  UNIFIED_WRITES,
  type UnifiedAction,
  type UnifiedInput,
} from '../../core/unified/writes/index.js';
import { MAX_FILE_BYTES } from '../files/limits.js';
import { readBody } from '../http/read-body.js';
import type { ApiRequest, ProviderApi } from './api.js';
import { isRefusal, ProviderError, unlessRefused } from './errors.js';
import type { Provider } from './provider.js';
import { defineWrite, type Step, type Write, type WriteContext } from './writes.js';

type UnifiedContext<Action extends UnifiedAction> = WriteContext<UnifiedInput<Action>> & UnifiedInput<Action>;

/** Each may return the answer's `data` and `warnings`. */
type Runners = {
  [Action in UnifiedAction]?: (context: UnifiedContext<Action>) => Promise<Partial<Applied> | null | void>;
};

/**
 * A provider's entries in `writes`. `modelsOf` names its models behind a unified list, which are synced after a write
 * that changes the list.
 */
export function unifiedWrites(
  modelsOf: (list: ListName) => string[],
  runners: Runners,
): Record<string, Write> {
  const entries = Object.entries(runners).map(([action, run]) => {
    const definition: UnifiedWrite = UNIFIED_WRITES[action as UnifiedAction];
    const [subjectKey] = [...Object.keys(definition.ids ?? {}), ...routeOf(definition).parameters];
    const write = defineWrite({
      input: z.object({ ids: z.record(z.string(), z.string()), request: definition.body }),
      // Such as `application 42`, as the provider's own writes have it.
      subject: ({ ids }) => subjectKey && `${subjectKey.replace(/_id$/, '')} ${ids[subjectKey]}`,
      isOrderSensitive: EFFECTS[definition.effect].isOrderSensitive,
      changes: [...new Set(definition.changes.flatMap(modelsOf))],
      async run(context): Promise<Applied> {
        const answer = await run({ ...context, ...context.input } as never);
        return { data: answer?.data ?? {}, warnings: answer?.warnings ?? [] };
      },
    });
    return [action, write] as const;
  });
  return Object.fromEntries(entries);
}

/** The unified writes that a provider has. Whoever can apply to a job can create a candidate. */
export function unifiedActionsOf({ writes = {} }: Provider): UnifiedAction[] {
  return UNIFIED_ACTIONS.filter(
    (action) => writes[action] ?? (action === 'ats_create_candidate' && writes.apply),
  );
}

/**
 * A request that creates a record. `findIds` lists the records that could be its own, before and after. Both get what
 * `prepare` has read.
 */
export function creating<Prepared = undefined>(
  send: (prepared: Prepared) => Promise<string>,
  findIds: (prepared: Prepared) => Promise<string[]>,
  prepare?: () => Promise<Prepared>,
): Step<string, { prepared: Prepared; known: string[] | undefined }> {
  return {
    async prepare() {
      const prepared = (await prepare?.()) as Prepared;
      // A credential may have the right to create and not the one to list.
      return { prepared, known: await unlessRefused(findIds(prepared)) };
    },
    send: ({ prepared }) => send(prepared),
    async lookUp({ prepared, known }) {
      if (!known)
        throw refusal(
          'These credentials cannot list what it may have created.',
          'Give them the right to read.',
        );
      return (await findIds(prepared)).find((id) => !known.includes(id));
    },
    trustsAbsence: true,
  };
}

/**
 * A step whose request holds files. They are fetched before its intent is recorded, and not again for a search, by
 * when their URLs may have expired. They stay out of the journal.
 */
export function withFiles<Files, Result, Before>(
  fetchFiles: () => Promise<Files>,
  stepOf: (files: () => Files) => Step<Result, Before>,
): Step<Result, Before> {
  let files: Files;
  const step = stepOf(() => files);
  return {
    ...step,
    async prepare() {
      files = await fetchFiles();
      return (await step.prepare?.()) as Before;
    },
  };
}

export function refusal(reason: string, action: string): ProviderError {
  return new ProviderError({ kind: 'rejected', reason, action });
}

/** For what follows a new application. That exists by then, so a refusal of the rest must not read as its failure. */
export async function addOrWarn(
  warnings: Applied['warnings'],
  what: string,
  add: () => Promise<unknown>,
): Promise<void> {
  try {
    await add();
  } catch (error) {
    if (!isRefusal(error) && !(error instanceof InputError)) throw error;
    warnings.push({ message: `The application lacks its ${what}. ${error.message}` });
  }
}

/**
 * The provider's id of the application's source. A job board is paid by it, so one that cannot be found is named in a
 * warning. It does not hold the application up.
 */
export async function findSource(
  request: NewAtsApplication,
  warnings: Applied['warnings'],
  listSources: () => Promise<{ id: string; name: string | null }[]>,
): Promise<string | undefined> {
  const { id, name } = sourceOf(request);
  if (id === undefined && name === undefined) return undefined;
  let found: string | undefined;
  await addOrWarn(warnings, 'source', async () => {
    // An id needs no list, which the credentials may not be allowed to read.
    const sources =
      id === undefined ? await listSources() : ((await unlessRefused(listSources())) ?? [{ id, name: null }]);
    const isNamed = (source: { name: string | null }) =>
      source.name?.trim().toLowerCase() === name?.trim().toLowerCase();
    found = (
      sources.find((source) => source.id === id) ?? (name === undefined ? undefined : sources.find(isNamed))
    )?.id;
    if (!found) throw new InputError(`The ATS has no source "${name ?? id}". Ask the customer to add it.`);
  });
  return found;
}

/** The mirror's questions may be an hour old. An answer to one that has gone would be dropped in silence. */
export function checkAsked(answers: FormAnswer[], asked: { id: string }[]): void {
  const stray = answers.find(({ question }) => !asked.some(({ id }) => id === question));
  if (stray)
    throw refusal(
      `The job's form no longer has the question ${stray.question}.`,
      'Nothing was created. Sync the integration, and answer its questions as they are now.',
    );
}

/** For providers that have no place for a result but a note. */
export function resultAsText({
  label,
  url,
  details,
}: UnifiedInput<'ats_add_candidate_result_link'>['request']): string {
  return [
    `${label}: ${url}`,
    ...(details?.attributes ?? []).map(({ key, value }) => `${key}: ${value}`),
  ].join('\n');
}

/** For providers at which a candidate and an application have one id, and a result is a note. */
export function notesAndFiles(
  addNote: (context: WriteContext<unknown>, id: string, text: string) => Promise<void>,
  addFile: (context: WriteContext<unknown>, id: string, file: NewFile) => Promise<void>,
): Runners {
  return {
    ats_add_application_note: ({ ids, request, ...context }) =>
      addNote(context, ids.application_id, request.content),
    ats_add_application_result_link: ({ ids, request, ...context }) =>
      addNote(context, ids.application_id, resultAsText(request)),
    ats_add_candidate_result_link: ({ ids, request, ...context }) =>
      addNote(context, ids.candidate_id, resultAsText(request)),
    ats_add_application_attachment: ({ ids, request, ...context }) =>
      addFile(context, ids.application_id, request.attachment),
    ats_add_candidate_attachment: ({ ids, request, ...context }) =>
      addFile(context, ids.candidate_id, request.attachment),
  };
}

/** Providers tidy a note or a file's name: they escape it, wrap it in tags or drop its own. One that is missed is sent twice. */
export function isSameText(a: unknown, b: unknown): boolean {
  const withoutTags = (text: string) => text.replace(/<[^<>]*>/g, '');
  const withoutMarkup = (text: string) => text.replace(/<\/?(p|br|div|span|a|pre)(\s[^<>]*|\/)?>/gi, '');
  const gists = (text: string) =>
    [text, withoutMarkup(text), withoutTags(text), withoutTags(decodeHTML(text))].flatMap((version) =>
      [decodeHTML(version), decodeHTML(decodeHTML(version))].map((plain) => fold(plain).replaceAll(' ', '')),
    );
  const theirs = gists(String(a));
  return gists(String(b)).some((gist, index) => (gist !== '' || index === 0) && theirs.includes(gist));
}

/** For providers that keep one name. */
export function renamed(name: string | null, change: { first_name?: string; last_name?: string }): string {
  const { first_name, last_name } = splitName(name);
  return [change.first_name ?? first_name, change.last_name ?? last_name].filter(Boolean).join(' ');
}

export async function withBytes(
  api: ProviderApi,
  { name, content_type, data, data_url }: NewFile,
): Promise<FileAnswer> {
  const file = { name, content_type: content_type ?? 'application/octet-stream' };
  if (data) return { ...file, data };
  const { status, body } = await api.download(data_url ?? '');
  const bytes = await readBody(body, undefined, MAX_FILE_BYTES).catch(() => undefined);
  if (status === 200 && bytes) return { ...file, data: bytes.toString('base64') };
  throw new InputError('A data_url gave no file, or too large a one. Correct it, or send the file as data.');
}

/** The `body` and `headers` of a request with these text fields and files. */
export async function multipart(
  fields: Record<string, string | FileAnswer | null | undefined>,
): Promise<Pick<ApiRequest, 'body' | 'headers'>> {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields))
    if (typeof value === 'string') form.set(name, value);
    else if (value)
      form.set(name, new Blob([Buffer.from(value.data, 'base64')], { type: value.content_type }), value.name);
  const encoded = new Response(form);
  return {
    body: Buffer.from(await encoded.arrayBuffer()),
    headers: { 'content-type': encoded.headers.get('content-type') ?? '' },
  };
}
