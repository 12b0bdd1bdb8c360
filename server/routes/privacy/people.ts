import { z } from 'zod';
import { directoryOf } from '../../../connectors/engine/privacy/directory.js';
import { ConflictError } from '../../../core/errors.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { policyIn } from '../../../core/privacy/adopt.js';
import { PEOPLE, personErasureSchema, personSchema, type Person } from '../../../core/privacy/people.js';
import { ruleOf } from '../../../core/privacy/policy.js';
import { allows } from '../../../core/privacy/rules.js';
import { sourcesFor } from '../../../connectors/engine/privacy/source-rules.js';
import { unifiedOf } from '../../../connectors/engine/provider.js';
import { getIntegration } from '../../../store/integrations.js';
import { getErasure, listErasures } from '../../../store/privacy/person-erasures.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import {
  answers,
  answersWithWarnings,
  idParams,
  listOf,
  pageQuery,
  paginate,
  success,
  UUID,
} from '../../envelope.js';
import { exportPerson, personExportSchema } from '../../privacy/export-person.js';

const erasureParams = idParams.extend({
  erasure_id: z.guid('Give the id that the erasure was answered with'),
});

export function peopleRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, catalog, client } = deps;
  const tags = ['Privacy'];
  const config = { scope: 'admin' } as const;
  const response = answers(personErasureSchema);

  /** `unsearchable` are the addresses that the provider has and the mirror lacks. */
  async function open(
    id: string,
    { email }: Person,
  ): Promise<{ integration: Integration; unsearchable: string[] }> {
    const integration = await getIntegration(db, id);
    const provider = catalog.get(integration.provider);
    const people = directoryOf(provider, integration).people;
    if (people.length === 0)
      throw new ConflictError(
        `${id} has no list of employees, candidates or learners, so nobody can be found in it. Map a feed's columns first.`,
      );
    const policy = policyIn(integration);
    const unsearchable = people.flatMap(({ list, model }) =>
      (PEOPLE[list] ?? []).filter((path) => {
        const how = unifiedOf(provider, integration.config.settings)?.lists[list];
        const isAbsent = typeof how === 'object' && !how.columns && sourcesFor(how, [path]).length === 0;
        const isStored =
          allows(policy.lists[list] ?? ruleOf(policy, model), path) &&
          (typeof how !== 'object' ||
            how.columns ||
            sourcesFor(how, [path]).every((source) => allows(ruleOf(policy, source.model), source.field)));
        return email !== undefined && integration.config.models.includes(model) && !isAbsent && !isStored;
      }),
    );
    return { integration, unsearchable };
  }

  app.post(
    '/v1/integrations/:id/people/export',
    {
      config,
      schema: {
        tags,
        summary: 'Export a person; all that is held of an employee, candidate or learner',
        params: idParams,
        body: personSchema,
        response: answersWithWarnings(personExportSchema),
      },
    },
    async ({ params, body }) => {
      const { integration, unsearchable } = await open(params.id, body);
      const held = await exportPerson(deps, integration, body);
      const message = `${unsearchable.join(' and ')} is not stored, so nobody is found by it. Give the person's id instead.`;
      return {
        ...success(held),
        warnings: unsearchable.length > 0 && held.records.length === 0 ? [{ message }] : [],
      };
    },
  );

  app.post(
    '/v1/integrations/:id/people/erase',
    {
      config,
      schema: {
        tags,
        summary: 'Erase a person; later syncs do not bring them back',
        description:
          'It waits up to 10 seconds for the erasure to complete. Nothing changes at the provider.',
        params: idParams,
        body: personSchema,
        response: answersWithWarnings(personErasureSchema),
      },
    },
    async ({ params, body }) => {
      const { integration, unsearchable } = await open(params.id, body);
      const mustFetch =
        unsearchable.length > 0 && (await exportPerson(deps, integration, body)).records.length === 0;
      const erasure = await client.people.erase(vault, params.id, body, { mustFetch });
      const message = `Nobody is found by ${unsearchable.join(' or ')}, which is not stored. Whoever has this address is erased when the provider next shows them. To erase them now, give their id.`;
      return { ...success(erasure), warnings: mustFetch ? [{ message }] : [] };
    },
  );

  app.post(
    '/v1/integrations/:id/people/lift',
    {
      config,
      schema: {
        tags,
        summary: "Lift a person's erasure; the next sync brings them back",
        params: idParams,
        body: personSchema,
        response,
      },
    },
    async ({ params, body }) => success(await client.people.lift(vault, params.id, body)),
  );

  app.get(
    '/v1/integrations/:id/people/erasures',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List erasures, newest first',
        params: idParams,
        querystring: pageQuery(UUID),
        response: answers(listOf(personErasureSchema)),
      },
    },
    async ({ params, query }) => {
      await getIntegration(db, params.id);
      return success(
        await paginate(
          query.page_size,
          (limit) => listErasures(db, params.id, query.cursor, limit),
          ({ id }) => id,
        ),
      );
    },
  );

  app.get(
    '/v1/integrations/:id/people/erasures/:erasure_id',
    {
      config: { scope: 'read' },
      schema: { tags, summary: 'Show whether an erasure is complete', params: erasureParams, response },
    },
    async ({ params }) => success(await getErasure(db, params.id, params.erasure_id)),
  );

  app.delete(
    '/v1/integrations/:id/people/erasures/:erasure_id',
    {
      config,
      schema: { tags, summary: "Lift a person's erasure; by its id", params: erasureParams, response },
    },
    async ({ params }) =>
      success(await client.people.lift(vault, params.id, { erasureId: params.erasure_id })),
  );
}
