/** The requests that Lever's writes are made of. */
import { z } from 'zod';
import type { NewFile } from '../../../core/unified/new-application.js';
import type { ApiRequest } from '../../engine/api.js';
import { badResponse } from '../../engine/errors.js';
import * as f from '../../engine/fields.js';
import {
  creating,
  isSameText,
  multipart,
  refusal,
  withBytes,
  withFiles,
} from '../../engine/unified-writes.js';
import type { WriteContext } from '../../engine/writes.js';

export type Context = WriteContext<unknown>;

const recordSchema = z.looseObject({ id: f.id });
export const oneSchema = z.object({ data: recordSchema });
const listSchema = z.object({ data: z.array(recordSchema), hasNext: f.flag, next: f.text });
const MOST_PAGES = 100;

export const pathOfOpportunity = (id: string) => `/opportunities/${encodeURIComponent(id)}`;
export const read = async ({ api }: Context, path: string) => (await api.json({ path }, oneSchema)).data;

/** Every page, since a record that a search misses would be created again. */
export async function list({ api }: Context, path: string, query: ApiRequest['query'] = {}) {
  const rows = [];
  for (let pages = 0, offset: string | null = null; pages < MOST_PAGES; pages++) {
    const page: z.output<typeof listSchema> = await api.json(
      { path, query: { limit: 100, ...query, offset } },
      listSchema,
    );
    rows.push(...page.data);
    if (!page.hasNext) return rows;
    offset = page.next;
  }
  throw badResponse(`Lever's ${path} does not come to an end.`);
}

/** Lever wants a user for whatever it creates. */
export async function actorFor(context: Context, ownedPath: string): Promise<string> {
  const { owner, user } = context.settings.perform_as
    ? { owner: context.settings.perform_as, user: null }
    : await read(context, ownedPath);
  const actor = f.reference.parse(owner ?? user);
  if (actor) return actor;
  throw refusal(
    'Lever needs a user to act as, and this record has no owner.',
    "Set settings.perform_as to a Lever user's id.",
  );
}

/** A request that sets something on an opportunity, and so can be sent twice. */
export function set(
  { api, step, settings }: Context,
  method: string,
  id: string,
  part: string,
  json: object,
) {
  const query = { perform_as: settings.perform_as as string | undefined };
  return step(part, {
    send: () => api.write({ method, path: `${pathOfOpportunity(id)}/${part}`, query, json }),
    isIdempotent: true,
  });
}

export async function addNote(context: Context, id: string, value: string, name = 'note'): Promise<void> {
  const path = `${pathOfOpportunity(id)}/notes`;
  const query = { perform_as: context.settings.perform_as as string | undefined };
  const noteSchema = z.object({ id: f.id, fields: f.list(z.object({ value: f.text })) });
  const send = async () =>
    (
      await context.api.write(
        { path, query, json: { value } },
        z.object({ data: z.object({ noteId: f.id }) }),
      )
    ).data.noteId;
  const findIds = async () =>
    f
      .list(noteSchema)
      .parse(await list(context, path))
      .flatMap((note) => (isSameText(note.fields[0]?.value, value) ? note.id : []));
  await context.step(name, creating(send, findIds));
}

export async function addFile(
  context: Context,
  id: string,
  file: NewFile,
  name = 'attachment',
): Promise<void> {
  const { api } = context;
  const path = `${pathOfOpportunity(id)}/files`;
  const query = { perform_as: await actorFor(context, pathOfOpportunity(id)) };
  const findIds = async () =>
    (await list(context, path)).flatMap((found) => (isSameText(found.name, file.name) ? found.id : []));
  await context.step(
    name,
    withFiles(
      async () => multipart({ file: await withBytes(api, file) }),
      (content) =>
        creating(async () => (await api.write({ path, query, ...content() }, oneSchema)).data.id, findIds),
    ),
  );
}
