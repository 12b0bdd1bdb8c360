import { z } from 'zod';
import { traceFieldSources } from '../../../connectors/engine/mapping/field-sources.js';
import { unifiedOf } from '../../../connectors/engine/provider.js';
import { leafPathsOf } from '../../../core/changes/field-paths.js';
import { getIntegration } from '../../../store/integrations.js';
import { listRecords } from '../../../store/sync/records.js';
import { storedMirror } from '../../../store/sync/stored-mirror.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams, success } from '../../envelope.js';
import { openList } from './open-list.js';

const SAMPLE_SIZE = 25;

export function fieldSourceRoutes(app: App, deps: ServerDependencies): void {
  const { db, catalog } = deps;
  app.get(
    '/v1/integrations/:id/field-sources/:list',
    {
      config: { scope: 'read' },
      schema: {
        tags: ['Records'],
        summary: "Show which of the provider's fields each field of a unified list is made of",
        description: `It is found by trying the mapping on ${SAMPLE_SIZE} of the integration's records.`,
        params: idParams.extend({ list: z.string().describe('Such as hris_employees') }),
        response: answers(
          z.object({
            fields: z.record(z.string(), z.array(z.object({ model: z.string(), field: z.string() }))),
          }),
        ),
      },
    },
    async ({ params: { id, list } }) => {
      const integration = await getIntegration(db, id);
      await openList(deps, integration, list);
      const how = unifiedOf(catalog.get(integration.provider), integration.config.settings)?.lists[list];
      const mapping = how === 'verbatim' ? undefined : how;
      const model = mapping?.view.model ?? list;
      const sources = await listRecords(db, { integrationId: id, model }, { limit: SAMPLE_SIZE });
      if (mapping)
        return success({ fields: await traceFieldSources(storedMirror(db, id), mapping, sources) });
      const paths = leafPathsOf(sources.map(({ data }) => data));
      return success({ fields: Object.fromEntries(paths.map((field) => [field, [{ model, field }]])) });
    },
  );
}
