import { z } from 'zod';
import type { ProviderApi } from '../../../engine/api.js';
import { badResponse } from '../../../engine/errors.js';
import * as f from '../../../engine/fields.js';
import type { Model } from '../../../engine/provider.js';
import { wrappedList } from './post.js';

type Board = { board_token: string };

/** The API has no list of forms, so each is a request. */
const FORMS_PER_PAGE = 20;

const jobsSchema = z.object({ jobs: z.array(z.unknown()), meta: z.object({ total: z.number() }).optional() });

async function readPosts(api: ProviderApi, { board_token }: Board, content: boolean): Promise<unknown[]> {
  const { jobs, meta } = await api.json(
    { path: `/boards/${board_token}/jobs`, query: { content } },
    jobsSchema,
  );
  if (meta && meta.total > jobs.length)
    throw badResponse(`Greenhouse counted ${meta.total} posts but sent ${jobs.length}.`);
  return jobs;
}

/** Undefined if the post has been taken down. */
export function readPost<T>(
  api: ProviderApi,
  boardToken: string,
  id: string,
  schema: z.ZodType<T>,
): Promise<T | undefined> {
  const request = {
    path: `/boards/${boardToken}/jobs/${id}`,
    query: { questions: true, pay_transparency: true },
  };
  return api.jsonIfFound(request, schema);
}

const structure = (name: string): Model<Board> => ({
  fetchPage: async ({ api, settings }) => ({
    rows: await api.json({ path: `/boards/${settings.board_token}/${name}` }, wrappedList),
    next: null,
  }),
});

const education = (name: string): Model<Board> => ({
  async fetchPage({ api, settings, cursor }) {
    const page = Number(cursor ?? 1);
    const rows = await api.json(
      { path: `/boards/${settings.board_token}/education/${name}`, query: { page } },
      wrappedList,
    );
    return { rows, next: rows.length < 100 ? null : String(page + 1) };
  },
});

export const BOARD_MODELS: Record<string, Model<Board>> = {
  jobs: {
    changedAs: ['ats_jobs'],
    ignoreFields: ['updated_at'],
    setFields: ['departments', 'offices', 'metadata', 'departments.child_ids', 'offices.child_ids'],
    fetchPage: async ({ api, settings }) => ({ rows: await readPosts(api, settings, true), next: null }),
  },
  job_forms: {
    changedAs: ['ats_screening_questions'],
    ignoreFields: ['updated_at'],
    setFields: ['location_questions'],
    pagesCannotShift: 'Each page starts after the last id of the one before',
    async fetchPage({ api, settings, cursor }) {
      const posts = f.list(z.object({ id: f.id })).parse(await readPosts(api, settings, false));
      const remaining = posts
        .map(({ id }) => id)
        .filter((id) => id > (cursor ?? ''))
        .sort();
      const ids = remaining.slice(0, FORMS_PER_PAGE);
      const rows = [];
      for (const id of ids) rows.push(await readPost(api, settings.board_token, id, z.unknown()));
      return {
        rows: rows.filter(Boolean),
        next: remaining.length > ids.length ? (ids.at(-1) ?? null) : null,
      };
    },
  },
  departments: structure('departments'),
  offices: structure('offices'),
  sections: structure('sections'),
  schools: education('schools'),
  degrees: education('degrees'),
  disciplines: education('disciplines'),
};
