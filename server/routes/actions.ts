import { z } from 'zod';
import { actionSchema, hasScope } from '../../core/api-keys.js';
import { listActions } from '../../store/access/actions.js';
import { visibleAmong } from '../access/rights.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, listOf, pageQuery, paginate, SEQUENCE_NUMBER, success } from '../envelope.js';

export function actionRoutes(app: App, { db }: ServerDependencies): void {
  app.get(
    '/v1/actions',
    {
      config: { scope: ['read', 'qa'], confinesItself: true },
      schema: {
        tags: ['Access'],
        summary: 'List what operators have done, and who did it, newest first',
        querystring: pageQuery(SEQUENCE_NUMBER).extend({
          integration_id: z.string().optional(),
          subject: z.string().optional(),
        }),
        response: answers(listOf(actionSchema)),
      },
    },
    async (request) => {
      const { integration_id: id, subject, cursor, page_size } = request.query;
      const integrationIds = visibleAmong(request, id === undefined ? undefined : [id]);
      const hidden = hasScope(request.caller, 'read') ? {} : { subject_name: null, changes: null };
      async function read(limit: number) {
        const actions = await listActions(db, { integrationIds, subject, before: cursor, limit });
        return actions.map((action) => ({ ...action, ...hidden }));
      }
      return success(await paginate(page_size, read, ({ seq }) => seq));
    },
  );
}
