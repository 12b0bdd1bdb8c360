import { z } from 'zod';
import { NotFoundError } from '../../core/errors.js';
import type { JsonObject } from '../../core/json.js';
import { listHistory } from '../../store/events/history.js';
import { getIntegration } from '../../store/integrations.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, listOf, pageQuery, paginate, success } from '../envelope.js';
import { MOST_OWNED, People, personSummarySchema, type PersonSummary } from '../people.js';
import { entrySchema, POSITION } from './history.js';

const MOST_FOUND = 50;

const foundSchema = z.object({
  lists: z.array(z.string()).describe('The lists of people that the integration syncs'),
  results: z.array(personSummarySchema),
  has_more: z.boolean().describe(`Whether more than these ${MOST_FOUND} match`),
});
export type FoundPeople = z.output<typeof foundSchema>;
export type PersonDetail = PersonSummary & { records: Record<string, JsonObject[]> };

const params = idParams.extend({ list: z.string(), person_id: z.string() });

export function peopleSearchRoutes(app: App, deps: ServerDependencies): void {
  const [tags, config] = [['Records'], { scope: 'read' } as const];
  const peopleOf = async (id: string) => new People(deps, await getIntegration(deps.db, id));

  async function find({ id, list, person_id: personId }: z.output<typeof params>) {
    const people = await peopleOf(id);
    const person = people.lists.includes(list) && (await people.ownerOf(list, personId));
    if (!person) throw new NotFoundError(`${id} has no such person. They may have been erased.`);
    return { person, records: [...(await people.recordsOf(list, personId))] };
  }

  app.get(
    '/v1/integrations/:id/people',
    {
      config,
      schema: {
        tags,
        summary: 'Find employees, candidates and learners by name or email',
        params: idParams,
        querystring: z.object({
          search: z.string().trim().max(200).default('').describe('Each word begins a name or an address'),
        }),
        response: answers(foundSchema),
      },
    },
    async ({ params, query }) => {
      const people = await peopleOf(params.id);
      const found = await people.search(query.search, MOST_FOUND + 1);
      return success({
        lists: people.lists,
        results: found.slice(0, MOST_FOUND),
        has_more: found.length > MOST_FOUND,
      });
    },
  );

  app.get(
    '/v1/integrations/:id/people/:list/:person_id',
    {
      config,
      schema: {
        tags,
        summary: 'Show a person, with the unified records that belong to them',
        params,
        response: answers(
          personSummarySchema.extend({
            records: z.record(z.string(), z.array(z.unknown())).describe(`Up to ${MOST_OWNED} of each list`),
          }),
        ),
      },
    },
    async ({ params }) => {
      const { person, records } = await find(params);
      const byList = records.map(([list, listed]) => [list, listed.map(({ data }) => data)] as const);
      return success({ ...person, records: Object.fromEntries(byList) });
    },
  );

  app.get(
    '/v1/integrations/:id/people/:list/:person_id/timeline',
    {
      config,
      schema: {
        tags,
        summary: "List the changes to a person's unified records, newest first",
        params,
        querystring: pageQuery(POSITION),
        response: answers(listOf(entrySchema)),
      },
    },
    async ({ params, query }) => {
      const { records } = await find(params);
      const of = {
        models: records.map(([list]) => list),
        ids: records.flatMap(([, listed]) => listed.map(({ id }) => id)),
      };
      const read = (limit: number) =>
        listHistory(deps.db, { view: 'unified', integration_id: params.id, of }, limit, query.cursor);
      return success(await paginate(query.page_size, read, ({ position }) => position));
    },
  );
}
