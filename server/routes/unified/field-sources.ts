import { z } from 'zod';
import { sourcesOf } from '../../../connectors/engine/mapping/field-sources.js';
import { unifiedOf } from '../../../connectors/engine/provider.js';
import type { Mapping } from '../../../connectors/engine/unified.js';
import { leafPathsOf } from '../../../core/changes/field-paths.js';
import { chosenKeyFields } from '../../../core/integrations/config.js';
import { sorted } from '../../../core/privacy/rules.js';
import { fieldsMadeOf } from '../../../core/unified/columns/map-row.js';
import { suggestColumns } from '../../../core/unified/columns/suggest.js';
import { getIntegration } from '../../../store/integrations.js';
import { listRecords } from '../../../store/sync/records.js';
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
      const sample = async (model: string) =>
        (await listRecords(db, { integrationId: id, model }, { limit: SAMPLE_SIZE })).map(({ data }) => data);
      let sources: { model: string; field: string; makes: string[] }[];
      if (!mapping)
        sources = leafPathsOf(await sample(list)).map((field) => ({ model: list, field, makes: [field] }));
      else if (!mapping.columns) sources = withReferences(mapping);
      else {
        const {
          columns,
          view: { model },
        } = mapping;
        const chosen = Object.entries(
          columns.fields ?? suggestColumns(columns.list, leafPathsOf(await sample(model))),
        );
        sources = [
          ...chosenKeyFields(integration.config).map((field) => ({ model, field, makes: ['remote_id'] })),
          ...chosen.map(([target, field]) => ({ model, field, makes: fieldsMadeOf(columns, target) })),
        ];
      }
      const sourcesFor = (path: string) => {
        const own = sources.filter(({ makes }) => makes.includes(path));
        return [...new Map(own.map(({ model, field }) => [`${model} ${field}`, { model, field }])).values()];
      };
      return success({
        fields: Object.fromEntries(
          sorted(sources.flatMap(({ makes }) => makes)).map((path) => [path, sourcesFor(path)]),
        ),
      });
    },
  );
}

/** What comes through a join is also made of the field that the join follows. */
function withReferences(mapping: Mapping): { model: string; field: string; makes: string[] }[] {
  const sources = sourcesOf(mapping)?.filter(({ field }) => !field.endsWith('.')) ?? [];
  const references = sources.flatMap(({ via, makes }) => {
    let { view } = mapping;
    return via.flatMap((name) => {
      const [from, join] = [view, view.joins[name]];
      if (!join) return [];
      view = join.view;
      return join.kind === 'all'
        ? []
        : { model: (join.kind === 'many' ? view : from).model, field: join.field, makes };
    });
  });
  return [...references, ...sources];
}
