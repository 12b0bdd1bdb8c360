import { hasScope } from '../../core/api-keys.js';
import { waitingSendSchema } from '../../core/sends/decisions.js';
import { listWaiting } from '../../store/sends/decisions.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, listOf, pageQuery, paginate, SEQUENCE_NUMBER, success } from '../envelope.js';

export function decisionRoutes(app: App, { db }: ServerDependencies): void {
  app.get(
    '/v1/decisions',
    {
      config: { scope: ['read', 'write', 'qa'], confinesItself: true },
      schema: {
        tags: ['Writes'],
        summary: 'List the writes and applications that wait for an operator',
        description: 'Applications are listed for a key that has the scope `qa` and all integrations.',
        querystring: pageQuery(SEQUENCE_NUMBER),
        response: answers(listOf(waitingSendSchema)),
      },
    },
    async ({ caller, query }) => {
      const offset = Number(query.cursor ?? 0);
      const among = caller.integrations;
      const withApplications = among === null && hasScope(caller, 'qa');
      const read = (limit: number) => listWaiting(db, { among, withApplications }, { offset, limit });
      return success(await paginate(query.page_size, read, (_row, index) => String(offset + index + 1)));
    },
  );
}
