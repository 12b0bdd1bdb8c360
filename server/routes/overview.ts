import { z } from 'zod';
import { reaches } from '../../core/api-keys.js';
import { problemSchema, type Problem } from '../../core/integrations/problems.js';
import { integrationStatusSchema, nextRunOf, problemOf, stateOf } from '../../core/integrations/status.js';
import { readDigests, type IntegrationDigest } from '../../store/reports/digests.js';
import { countChangesByHour, countUnknownWrites } from '../../store/reports/overview.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, success } from '../envelope.js';

const HOURS_CHARTED = 24;
const stateSchema = integrationStatusSchema.shape.state;

const rowSchema = integrationStatusSchema
  .pick({ id: true, provider: true, label: true, state: true, problem: true, next_run: true })
  .extend({
    synced_at: z.iso.datetime().nullable().describe('Of the least fresh model. Null until all have synced'),
    fetched: z.int().nullable().describe('By the run under way'),
    changes: z.array(z.int()).describe(`Changed records in each of the last ${HOURS_CHARTED} hours`),
  });
export type OverviewRow = z.infer<typeof rowSchema>;
type Summary = Pick<OverviewRow, 'state' | 'problem'> & { digest: IntegrationDigest };

const sharedSchema = z.array(
  z.object({
    problem: problemSchema,
    state: stateSchema,
    provider: z.string(),
    integrations: z.array(rowSchema.pick({ id: true, label: true })),
  }),
);

const overviewSchema = z.object({
  states: z.record(stateSchema, z.int()).describe('Of all integrations, whatever the filter'),
  problems: sharedSchema.describe(
    'Each problem that several integrations share, whatever the filter; the commonest first',
  ),
  paused_problems: sharedSchema.describe('The same for paused integrations'),
  matching: z.int(),
  results: z.array(rowSchema),
  unknown_writes: z
    .array(z.object({ integration_id: z.string(), count: z.int() }))
    .describe('Writes that wait for a person, whatever the filter; the longest wait first'),
});
export type Overview = z.infer<typeof overviewSchema>;

const querySchema = z.object({
  search: z.string().max(200).default('').describe('Part of an id, a label or a provider'),
  state: stateSchema.optional(),
  order: z.enum(['name', 'stalest']).default('name').describe('Problems come first in either'),
  page: z.coerce.number().int().min(1).default(1),
  page_size: z.coerce.number().int().min(1).max(250).default(50),
});

function summarize(digest: IntegrationDigest): Summary {
  const { troubled, hasSynced, fetched } = digest;
  const state = stateOf(digest, troubled, fetched !== null, hasSynced);
  return { digest, state, problem: problemOf(digest, troubled) };
}

function rowOf({ digest, state, problem }: Summary, changes: number[] = []): OverviewRow {
  const { id, provider, label, syncedAt, fetched } = digest;
  const synced_at = syncedAt === null ? null : new Date(syncedAt).toISOString();
  return { id, provider, label, state, problem, next_run: nextRunOf(digest), synced_at, fetched, changes };
}

/** A problem in the words that another integration with the same cause would have. */
function inCommon({ reason, action, ...problem }: Problem, id: string): Problem {
  const withoutId = (text: string) =>
    text.replace(/`[^`]*`/g, (command) =>
      command.replace(/(?<= )[^\s`]+/g, (word) => (word === id ? 'ID' : word)),
    );
  return { ...problem, reason: withoutId(reason), action: withoutId(action) };
}

/** Each hold is a decision of its own, so holds are never grouped. */
function sharedProblems(rows: Summary[]): Overview['problems'] {
  const groups = new Map<string, Overview['problems'][number]>();
  for (const { digest, state, problem: own } of rows) {
    if (!own || own.kind === 'removals_held') continue;
    const { id, label, provider } = digest;
    const problem = inCommon(own, id);
    const key = JSON.stringify([provider, problem.kind, problem.reason, problem.action]);
    const group = groups.get(key) ?? { problem, state, provider, integrations: [] };
    groups.set(key, group);
    group.integrations.push({ id, label });
  }
  const shared = [...groups.values()].filter(({ integrations }) => integrations.length > 1);
  return shared.sort((a, b) => b.integrations.length - a.integrations.length);
}

const mentions = ({ id, label, provider }: IntegrationDigest, text: string) =>
  text === '' || [id, label, provider].join('\n').toLowerCase().includes(text);

const urgency = ({ state }: Summary) => ['FAILING', 'NEEDS_ATTENTION'].indexOf(state);
const ORDERS = {
  // Digests come in this order.
  name: () => 0,
  stalest: (a: Summary, b: Summary) => (a.digest.syncedAt ?? 0) - (b.digest.syncedAt ?? 0),
};

export function overviewRoutes(app: App, { db }: ServerDependencies): void {
  app.get(
    '/v1/overview',
    {
      config: { scope: 'read', confinesItself: true },
      schema: {
        tags: ['Integrations'],
        summary: 'Sum up all integrations, problems first',
        querystring: querySchema,
        response: answers(overviewSchema),
      },
    },
    async ({ query: { search, state, order, page, page_size }, caller }) => {
      const all = (await readDigests(db)).filter(({ id }) => reaches(caller, id)).map(summarize);
      const states = Object.fromEntries(
        stateSchema.options.map((option) => [option, all.filter((row) => row.state === option).length]),
      ) as Overview['states'];

      const sought = search.trim().toLowerCase();
      const matching = all
        .filter((row) => row.state === (state ?? row.state) && mentions(row.digest, sought))
        .sort((a, b) => urgency(b) - urgency(a) || ORDERS[order](a, b));
      const shown = matching.slice((page - 1) * page_size, page * page_size);
      const charts = await countChangesByHour(
        db,
        shown.map(({ digest }) => digest.id),
        HOURS_CHARTED,
      );
      return success({
        states,
        problems: sharedProblems(all.filter((row) => row.state !== 'PAUSED')),
        paused_problems: sharedProblems(all.filter((row) => row.state === 'PAUSED')),
        matching: matching.length,
        results: shown.map((row) => rowOf(row, charts.get(row.digest.id))),
        unknown_writes: (await countUnknownWrites(db)).filter(({ integration_id }) =>
          reaches(caller, integration_id),
        ),
      });
    },
  );
}
