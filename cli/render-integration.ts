import pc from 'picocolors';
import type { Problem } from '../core/integrations/problems.js';
import type { Run } from '../core/integrations/runs.js';
import type { IntegrationState, IntegrationStatus } from '../core/integrations/status.js';
import { describeProjection } from '../core/projection/describe.js';
import { fromNow, table } from './output.js';
import { printable, renderCounts } from './render-difference.js';

const STATE_COLOURS: Record<IntegrationState, (text: string) => string> = {
  IDLE: pc.green,
  SYNCING: pc.cyan,
  WAITING_FOR_FIRST_SYNC: pc.cyan,
  PAUSED: pc.dim,
  FAILING: pc.red,
  NEEDS_ATTENTION: pc.red,
};

const renderState = (state: IntegrationState) => STATE_COLOURS[state](state);
const renderNextRun = ({ next_run: next }: IntegrationStatus) =>
  next ? `${fromNow(next.at)} (${next.trigger})` : '-';

const renderWarning = (warning: string) => pc.yellow(`warning: ${printable(warning)}`);

function renderProblem({ model, reason, action }: Problem): string {
  return `${pc.red(printable(model ? `${model}: ${reason}` : reason))}\n${printable(action)}`;
}

export function renderRun(run: Run): string {
  const counts = `${run.fetched} fetched: ${renderCounts(run)}${run.held > 0 ? `, ${run.held} removals held` : ''}`;
  return [
    `${run.status === 'FAILED' ? pc.red(run.status) : run.status}, ${counts}`,
    ...run.warnings.map(renderWarning),
    ...(run.error ? [renderProblem(run.error)] : []),
  ].join('\n');
}

export function renderRuns(runs: Run[]): string {
  if (runs.length === 0) return 'No runs yet.';
  return table([
    ['STARTED', 'TRIGGER', 'STATUS', 'FETCHED', 'CHANGES', 'NOTE'].map(pc.bold),
    ...runs.map((run) => [
      fromNow(run.started_at),
      run.trigger,
      run.status === 'FAILED' ? pc.red(run.status) : run.status,
      String(run.fetched),
      renderCounts(run),
      printable(run.error?.reason ?? run.warnings[0] ?? ''),
    ]),
  ]);
}

export function renderIntegrations(integrations: IntegrationStatus[]): string {
  if (integrations.length === 0)
    return 'No integrations yet. Try `syncline add greenhouse-board <board name>`.';
  return table([
    ['ID', 'CUSTOMER', 'PROVIDER', 'STATE', 'LAST RUN', 'NEXT RUN'].map(pc.bold),
    ...integrations.map((integration) => [
      integration.id,
      printable(integration.label ?? '-'),
      integration.provider,
      renderState(integration.state),
      integration.last_run ? fromNow(integration.last_run.started_at) : '-',
      renderNextRun(integration),
    ]),
  ]);
}

export function renderIntegration(integration: IntegrationStatus): string {
  const { id, label, provider, state, problem, last_run: run } = integration;
  const models = integration.model_status.map(({ model, synced_at: syncedAt, held, problem }) => {
    const synced = syncedAt ? `synced ${fromNow(syncedAt)}` : 'not synced yet';
    return [model, [synced, held > 0 && `${held} removals held`, problem?.kind].filter(Boolean).join(', ')];
  });
  const facts = table([
    ['Provider', provider],
    ['State', renderState(state)],
    [
      'Last run',
      run ? `${fromNow(run.started_at)} (${run.trigger}): ${run.status}, ${renderCounts(run)}` : '-',
    ],
    ['Next run', renderNextRun(integration)],
    ...(integration.erasure_owed.length > 0
      ? [['Erasing', printable(integration.erasure_owed.join(', '))]]
      : []),
    ...(integration.projection ? [['Unified', describeProjection(integration.projection)]] : []),
    ...models,
  ]);
  const heading = pc.bold(label ? `${id} (${printable(label)})` : id);
  return [
    heading,
    facts,
    ...integration.warnings.map(renderWarning),
    ...(problem ? ['', renderProblem(problem)] : []),
  ].join('\n');
}
