import { z } from 'zod';
import {
  failSchema,
  markSubmittedSchema,
  qaCaseSchema,
  qaItemSchema,
  retrySchema,
} from '../../../core/apply/application.js';
import { NotFoundError } from '../../../core/errors.js';
import { readScreenshot } from '../../../store/apply/candidate-data.js';
import { getQaItem, listQa } from '../../../store/apply/qa.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams as params, listOf, optionalBody, success } from '../../envelope.js';
import { applicationDetailSchema, showApplication } from './applications.js';
import { BASE, listPage, listQuery, takesFiles } from './shared.js';

const tags = ['AI Apply QA'];

/** As RFC 8187 wants it, which leaves fewer characters bare than a URL does. */
function encodeFileName(name: string): string {
  return Buffer.from(name)
    .toString('latin1')
    .replace(/[^\w.-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function qaRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, apply } = deps;
  const { qa } = deps.client.aiApply;
  const decision = {
    tags,
    params,
    response: answers(applicationDetailSchema),
  };

  app.get(
    `${BASE}/qa`,
    {
      config: { scope: 'qa' },
      schema: {
        tags,
        summary: 'List the applications that wait for an operator',
        querystring: listQuery,
        response: answers(listOf(qaItemSchema)),
      },
    },
    ({ query }) => listPage(query, (page) => listQa(db, page)),
  );

  app.get(
    `${BASE}/qa/:id`,
    {
      config: { scope: 'qa' },
      schema: {
        tags,
        summary: "Show one, with the candidate's answers",
        params,
        response: answers(qaCaseSchema),
      },
    },
    async ({ params }, reply) => {
      void reply.header('cache-control', 'no-store');
      return success(await qa.open(vault, params.id, apply.maxFileBytes));
    },
  );

  app.get(
    `${BASE}/qa/:id/screenshot`,
    {
      config: { scope: 'qa' },
      schema: { tags, summary: 'The page as the attempt left it, as a JPEG', params },
    },
    async ({ params }, reply) => {
      await getQaItem(db, params.id);
      const jpeg = await readScreenshot(db, vault, params.id);
      if (!jpeg)
        throw new NotFoundError('This attempt left no screenshot: it used an API, or had no page to show.');
      return reply.header('cache-control', 'no-store').type('image/jpeg').send(jpeg);
    },
  );

  app.get(
    `${BASE}/qa/:id/file`,
    {
      config: { scope: 'qa' },
      schema: {
        tags,
        summary: 'Download the file that answers a question',
        params,
        querystring: z.object({ question_id: z.string() }),
      },
    },
    async ({ params, query }, reply) => {
      const { name, data } = await qa.file(vault, params.id, query.question_id);
      // Never under the candidate's own content type: a page of theirs would run in the console's origin.
      return reply
        .header('cache-control', 'no-store')
        .header('content-disposition', `attachment; filename*=UTF-8''${encodeFileName(name.slice(-200))}`)
        .type('application/octet-stream')
        .send(Buffer.from(data, 'base64'));
    },
  );

  app.post(
    `${BASE}/qa/:id/retry`,
    {
      ...takesFiles(apply, 'qa'),
      schema: {
        ...decision,
        summary: 'Send it again, with any corrections',
        body: optionalBody(retrySchema),
      },
    },
    async ({ params, body }) => {
      await qa.retry(vault, params.id, body, apply.maxFileBytes);
      return showApplication(deps, params.id);
    },
  );

  app.post(
    `${BASE}/qa/:id/mark-submitted`,
    {
      config: { scope: 'qa' },
      schema: {
        ...decision,
        summary: 'Record that the employer has it',
        body: optionalBody(markSubmittedSchema),
      },
    },
    async ({ params, body }) => {
      await qa.decide(params.id, { ...body, decision: 'succeeded' }, vault);
      return showApplication(deps, params.id);
    },
  );

  app.post(
    `${BASE}/qa/:id/fail`,
    {
      config: { scope: 'qa' },
      schema: { ...decision, summary: 'Confirm that it has failed', body: optionalBody(failSchema) },
    },
    async ({ params, body }) => {
      await qa.decide(params.id, { ...body, decision: 'failed' }, vault);
      return showApplication(deps, params.id);
    },
  );
}
