/** What a job board needs: which of a customer's jobs it shows, and which of them its own jobs are. */
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { InputError } from '../../core/errors.js';
import type { Integration } from '../../core/integrations/integration.js';
import {
  exposureSchema,
  jobSummarySchema,
  linkedTo,
  linkSchema,
  obstacleTo,
  ownJobSchema,
  type JobLink,
  type JobSummary,
} from '../../core/job-links/link.js';
import { matchJob, suggestJobs } from '../../core/job-links/matching.js';
import type { UnifiedList } from '../../core/unified/lists.js';
import { transaction, type Queryable, type Transaction } from '../../store/database.js';
import { getIntegration, lockIntegration } from '../../store/integrations.js';
import {
  deleteLink,
  findLink,
  getLink,
  listLinks,
  reviewLinks,
  saveLink,
} from '../../store/jobs/job-links.js';
import { isExposedByDefault, readJobs, saveExposure } from '../../store/jobs/jobs.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, listOf, pageQuery, paginate, success } from '../envelope.js';
import { openList } from './unified/open-list.js';

const linkParams = idParams.extend({ link_id: z.string().max(200) });
const shownLinkSchema = linkSchema.extend({
  job: jobSummarySchema.nullable(),
  suggestions: z
    .array(jobSummarySchema.extend({ score: z.number() }))
    .describe('While it is UNCONFIRMED; best first'),
});
export type ShownLink = z.output<typeof shownLinkSchema>;
export type ShownJob = z.output<typeof jobSummarySchema>;

const shown = ({ deleted, post_ids, post_urls, ...job }: JobSummary): ShownJob => job;

async function show(db: Queryable, list: UnifiedList, links: JobLink[]): Promise<ShownLink[]> {
  const linked = await readJobs(db, list, { ids: links.flatMap(({ job_id }) => job_id ?? []) });
  const live = links.some(({ job_id }) => job_id === null) ? await readJobs(db, list) : [];
  return links.map((link) => ({
    ...link,
    job: linked.filter(({ id }) => id === link.job_id).map(shown)[0] ?? null,
    suggestions: link.job_id
      ? []
      : suggestJobs(link.given, live).map(({ job, score }) => ({ ...shown(job), score })),
  }));
}

const showOne = async (db: Queryable, list: UnifiedList, link: JobLink) =>
  (await show(db, list, [link]))[0] as ShownLink;

export function jobRoutes(app: App, deps: ServerDependencies): void {
  const { db } = deps;
  const tags = ['Job links'];
  const response = answers(shownLinkSchema);
  const jobsOf = async (id: string) => openList(deps, await getIntegration(db, id), 'ats_jobs');

  /** Between two pages of a sync, so that no job changes unseen. */
  async function edit<T>(
    id: string,
    work: (tx: Transaction, list: UnifiedList, integration: Integration) => Promise<T>,
  ) {
    const list = await jobsOf(id);
    return success(await transaction(db, async (tx) => work(tx, list, await lockIntegration(tx, id))));
  }

  app.get(
    '/v1/integrations/:id/jobs',
    {
      config: { scope: 'read', takesVisitor: true },
      schema: {
        tags,
        summary: 'List jobs in brief, with whether each is exposed',
        params: idParams,
        querystring: pageQuery().extend({ search: z.string().optional() }),
        response: answers(listOf(jobSummarySchema).extend({ exposed_by_default: z.boolean() })),
      },
    },
    async ({ params, query }) => {
      const list = await jobsOf(params.id);
      const read = async (limit: number) =>
        (await readJobs(db, list, { after: query.cursor, search: query.search, limit })).map(shown);
      return success({
        ...(await paginate(query.page_size, read, ({ id }) => id)),
        exposed_by_default: await isExposedByDefault(db, params.id),
      });
    },
  );

  app.put(
    '/v1/integrations/:id/exposure',
    {
      config: { scope: 'write', takesVisitor: true },
      schema: {
        tags,
        summary: 'Choose which jobs are exposed; other choices stay',
        params: idParams,
        body: exposureSchema,
        response: answers(z.object({})),
      },
    },
    ({ params, body }) =>
      edit(params.id, async (tx, list, integration) => {
        const ids = Object.keys(body.jobs);
        const known = new Set((await readJobs(tx, list, { ids })).map(({ id }) => id));
        const stray = ids.find((id) => !known.has(id));
        if (stray !== undefined)
          throw new InputError(`jobs: There is no job "${stray}". Use an id from GET /v1/ats/jobs.`);
        await saveExposure(tx, params.id, body);
        await reviewLinks(tx, integration, list);
        return {};
      }),
  );

  app.get(
    '/v1/integrations/:id/job-links',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List job links',
        params: idParams,
        querystring: pageQuery().extend({ status: linkSchema.shape.status.optional() }),
        response: answers(listOf(shownLinkSchema)),
      },
    },
    async ({ params, query }) => {
      const list = await jobsOf(params.id);
      const read = async (limit: number) =>
        show(db, list, await listLinks(db, params.id, { after: query.cursor, status: query.status, limit }));
      return success(await paginate(query.page_size, read, ({ id }) => id));
    },
  );

  const linkPath = '/v1/integrations/:id/job-links/:link_id';

  app.put(
    linkPath,
    {
      config: { scope: 'write', isTraffic: true },
      schema: {
        tags,
        summary: 'Link a job of your own, under your id for it',
        params: linkParams,
        body: ownJobSchema,
        response,
      },
    },
    ({ params: { id, link_id }, body: given }) =>
      edit(id, async (tx, list) => {
        const [before, jobs] = [await findLink(tx, id, link_id), await readJobs(tx, list)];
        const matched = matchJob(given, jobs);
        // A feed that is imported again must not undo a person's choice, nor forget a job that has been deleted.
        const keeps =
          before?.job_id &&
          !matched.job_id &&
          (before.matched_by === 'person' || isDeepStrictEqual(before.given, given));
        return showOne(
          tx,
          list,
          await saveLink(tx, id, { ...(keeps ? before : matched), id: link_id, given }),
        );
      }),
  );

  app.get(
    linkPath,
    { config: { scope: 'read' }, schema: { tags, summary: 'Show a job link', params: linkParams, response } },
    async ({ params }) =>
      success(await showOne(db, await jobsOf(params.id), await getLink(db, params.id, params.link_id))),
  );

  app.post(
    `${linkPath}/confirm`,
    {
      config: { scope: 'write' },
      schema: {
        tags,
        summary: 'Say which job it is',
        params: linkParams,
        body: z.strictObject({ job_id: z.string() }),
        response,
      },
    },
    ({ params: { id, link_id }, body: { job_id } }) =>
      edit(id, async (tx, list) => {
        const link = await getLink(tx, id, link_id);
        const [job] = await readJobs(tx, list, { ids: [job_id] });
        if (obstacleTo(job))
          throw new InputError(
            `job_id: "${job_id}" is not an open, exposed job. Choose one of the link's suggestions.`,
          );
        return showOne(tx, list, await saveLink(tx, id, { ...link, ...linkedTo(job_id, job, 'person') }));
      }),
  );

  app.delete(
    linkPath,
    {
      config: { scope: 'write' },
      schema: { tags, summary: 'Remove a job link', params: linkParams, response: answers(z.object({})) },
    },
    async ({ params }) => {
      await deleteLink(db, params.id, params.link_id);
      return success({});
    },
  );
}
