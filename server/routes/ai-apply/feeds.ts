/** Career sites and job feeds. */
import { z } from 'zod';
import { importCountsSchema, MAX_FEED_BYTES } from '../../../core/apply/feed.js';
import { labelledSchema } from '../../../core/apply/posting.js';
import { insertLabelled, listLabelled } from '../../../store/apply/labelled.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams, listOf, success } from '../../envelope.js';
import { BASE, listPage, listQuery, tags } from './shared.js';

const KINDS = [
  { table: 'career_sites', path: 'career-sites', name: 'career site', label: z.string() },
  { table: 'job_feeds', path: 'job-feeds', name: 'job feed', label: z.string().min(1) },
] as const;

export function labelledRoutes(app: App, { db }: ServerDependencies): void {
  for (const { table, path, name, label } of KINDS) {
    app.post(
      `${BASE}/${path}`,
      {
        config: { scope: 'write' },
        schema: {
          tags,
          summary: `Create a ${name}`,
          body: z.object({ label }),
          response: answers(labelledSchema),
        },
      },
      async ({ body }) => success(await insertLabelled(db, table, body.label)),
    );

    app.get(
      `${BASE}/${path}`,
      {
        config: { scope: ['read', 'write'] },
        schema: {
          tags,
          summary: `List ${name}s`,
          querystring: listQuery,
          response: answers(listOf(labelledSchema)),
        },
      },
      ({ query }) => listPage(query, (page) => listLabelled(db, table, page)),
    );
  }
}

export function feedImportRoute(app: App, { client }: ServerDependencies): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'string' }, (_request, text, done) => done(null, text));

  app.post(
    `${BASE}/job-feeds/:id/bulk-import`,
    {
      bodyLimit: MAX_FEED_BYTES,
      config: { scope: 'write', isTraffic: true, ifTooLarge: 'Split the postings among several job feeds.' },
      schema: {
        tags,
        summary: "Replace a job feed's postings",
        consumes: ['application/x-ndjson'],
        params: idParams,
        body: z
          .string('Send the postings as application/x-ndjson')
          .describe('One {url, career_site_label, job_code?, location?} on each line'),
        response: answers(importCountsSchema),
      },
    },
    async ({ params, body }) => success(await client.aiApply.postings.importFeed(params.id, body)),
  );
}
