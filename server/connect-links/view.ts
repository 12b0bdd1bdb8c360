import { unifiedOf } from '../../connectors/engine/provider.js';
import { modelsBehind } from '../../connectors/engine/unified.js';
import type { Look } from '../../core/connect-links.js';
import type { Problem } from '../../core/integrations/problems.js';
import type { ConnectLink } from '../../store/access/connect-links.js';
import { readPending } from '../../store/sync/requests.js';
import type { ServerDependencies } from '../dependencies.js';
import { choicesOf, dataReadBy } from './choices.js';
import { LIST_OF_FILE, type Questions } from './offers.js';
import { promisesOf, type Promises } from './promises.js';
import { scopeOfOffer } from './save.js';
import { setupOf, type SetupView } from './setup.js';

export interface ShownChoice extends Questions {
  provider: string;
  title: string;
  steps: string[];
  data: string[];
  models: string[];
  /** The names that are never stored. */
  omitted: string[];
  leftOut: Promises['leftOut'];
  kept: Promises['kept'];
}

/** All that a visitor is told. It holds no setting, no credential, and no advice that is meant for an operator. */
export interface LinkView extends Look {
  organization: string;
  isRelink: boolean;
  isSetupOnly: boolean;
  choices: ShownChoice[];
  setup: SetupView | null;
  /** A step for choosing what to share follows the credentials. */
  hasSetup: boolean;
  connection: {
    id: string;
    token: string;
    isLoaded: boolean;
    fetched: number;
    models: { done: number; all: number };
    hasJobs: boolean;
    problem: Pick<Problem, 'kind' | 'reason' | 'model'> | null;
  } | null;
}

export async function viewOf(deps: ServerDependencies, link: ConnectLink): Promise<LinkView> {
  const { look, endUser, category } = link.plan;
  const offered = await choicesOf(deps, link);
  const scope = await scopeOfOffer(deps, offered[0]?.offer);
  const choices = offered.map((choice): ShownChoice => {
    const { never, ...promises } = promisesOf(choice, category, scope);
    const { definition, offer, method, credentials, settings, takesSftp } = choice;
    const isFile = method === 'file' || method === 'sftp';
    return {
      provider: offer.provider,
      title: isFile ? `A ${category === 'ATS' ? 'job' : 'staff'} file` : definition.title,
      method,
      takesSftp,
      credentials,
      settings,
      steps: (method === 'credentials' && definition.connect && definition.connect.steps) || [],
      data: isFile ? [LIST_OF_FILE[category].replace(/^[a-z]+_/, '')] : dataReadBy(choice, category),
      models: isFile ? [] : offer.models,
      omitted: never,
      ...promises,
    };
  });
  const connection = link.isConnected ? await connectionOf(deps, link) : null;
  return {
    ...look,
    organization: endUser.organization_name,
    isRelink: link.isRelink,
    isSetupOnly: link.plan.isSetupOnly ?? false,
    choices,
    setup: (await setupOf(deps, link))?.view ?? null,
    hasSetup:
      link.plan.setup?.filtering === true ||
      (link.plan.setup !== undefined && Object.values(scope?.optional_fields ?? {}).flat().length > 0),
    connection,
  };
}

async function connectionOf(
  { db, client, catalog }: ServerDependencies,
  { plan }: ConnectLink,
): Promise<LinkView['connection']> {
  const {
    id,
    provider,
    settings,
    models,
    model_status,
    problem,
    paused,
    last_run: run,
  } = await client.integrations.get(plan.integrationId);
  const [jobs = ''] = modelsBehind(unifiedOf(catalog.find(provider), settings), 'ats_jobs');
  const isRunning = run?.status === 'RUNNING';
  const done = model_status.filter(({ synced_at }) => synced_at).length;
  // New credentials ask for a run. Until it has ended, the old ones' refusal is still on record.
  const isCurrent = !isRunning && (paused || (await readPending(db, id)).length === 0);
  return {
    id,
    token: plan.token,
    isLoaded: isCurrent && done === models.length && problem?.kind !== 'credentials',
    fetched: run?.fetched ?? 0,
    models: { done, all: models.length },
    hasJobs: models.includes(jobs),
    problem:
      problem && isCurrent && problem.kind !== 'removals_held'
        ? { kind: problem.kind, reason: problem.reason, model: problem.model }
        : null,
  };
}
