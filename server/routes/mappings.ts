import { z } from 'zod';
import { MAPPED_FIELDS } from '../../connectors/engine/privacy/source-rules.js';
import { leafPathsOf } from '../../core/changes/field-paths.js';
import { ConflictError } from '../../core/errors.js';
import { cellOf } from '../../core/unified/columns/convert.js';
import { convertRow } from '../../core/unified/columns/map-row.js';
import { columnMappingSchema, columnMappingShape } from '../../core/unified/columns/mapping.js';
import { completeMapping } from '../../core/unified/columns/suggest.js';
import { TARGETS } from '../../core/unified/columns/targets.js';
import { getIntegration } from '../../store/integrations.js';
import { readModelStates } from '../../store/sync/model-states.js';
import { listRecords } from '../../store/sync/records.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, success } from '../envelope.js';

/** Enough for one of them to show how dates are written. */
const ROWS_READ = 500;
const ROWS_SHOWN = 3;

const cellSchema = z.object({ cell: z.unknown(), value: z.unknown(), fault: z.string().optional() });

const previewSchema = z.object({
  mapping: columnMappingShape.describe('With all that was left open filled in. Store it as settings.mapping'),
  columns: z.array(z.string()).describe("The feed's own"),
  fields: z
    .array(z.object({ field: z.string(), words: z.array(z.string()).optional() }))
    .describe('Those that a column can fill'),
  samples: z
    .array(z.object({ id: z.string(), cells: z.record(z.string(), cellSchema) }))
    .describe('By unified field. Rows with a fault come first'),
});
export type MappingPreview = z.output<typeof previewSchema>;

export function mappingRoutes(app: App, { db, catalog }: ServerDependencies): void {
  app.post(
    '/v1/integrations/:id/mapping/preview',
    {
      config: { scope: 'read', takesVisitor: true, onlyReads: true },
      schema: {
        tags: ['Integrations'],
        summary: "Suggest or try a mapping of a feed's columns to a unified list",
        description:
          'It stores nothing. Without `mapping` it shows the stored one, or else suggests a list too.',
        params: idParams,
        body: z.strictObject({ mapping: columnMappingSchema.optional() }).nullish(),
        response: answers(previewSchema),
      },
    },
    async ({ params: { id }, body }) => {
      const integration = await getIntegration(db, id);
      const { provider, config } = integration;
      if (!catalog.get(provider).unifiedFor)
        throw new ConflictError(`${id} is no feed. Only a feed's columns can be mapped.`);
      const records = await listRecords(db, { integrationId: id, model: 'rows' }, { limit: ROWS_READ });
      if (records.length === 0)
        throw new ConflictError(`${id} has no rows yet. Sync it, or upload a file, first.`);

      const rows = records.map(({ data }) => data);
      const mapping = completeMapping(
        body?.mapping ?? columnMappingSchema.safeParse(config.settings.mapping).data ?? {},
        rows,
      );
      const samples = records.map(({ id, data }) => {
        const cells = Object.entries(convertRow(mapping, data)).map(
          ([field, { column, value, fault }]) =>
            [field, { cell: cellOf(data, column), value, fault }] as const,
        );
        return { id, cells: Object.fromEntries(cells) };
      });
      // A column that is not stored can be mapped too.
      const [state] = await readModelStates(db, integration);
      const faultsIn = ({ cells }: (typeof samples)[number]) =>
        Object.values(cells).filter(({ fault }) => fault).length;
      return success({
        mapping,
        columns: [
          ...new Set([
            ...leafPathsOf(rows),
            ...(state?.knownFields ?? []),
            ...Object.keys(state?.unstored ?? {}),
          ]),
        ].filter((column) => !column.startsWith(`${MAPPED_FIELDS}.`)),
        fields: TARGETS[mapping.list].map(({ field, words }) => ({ field, words })),
        samples: samples.sort((a, b) => faultsIn(b) - faultsIn(a)).slice(0, ROWS_SHOWN),
      });
    },
  );
}
