/** A visitor chooses the jobs to expose. The choice is saved whole, so that none is exposed halfway. */
import type { Exposure } from '../../core/job-links/link.js';
import { findFirstLink, markJobsChosen, type ConnectLink } from '../../store/access/connect-links.js';
import { transaction } from '../../store/database.js';
import { getIntegration, lockIntegration } from '../../store/integrations.js';
import { reviewLinks } from '../../store/jobs/job-links.js';
import {
  isExposedByDefault,
  readJobs,
  readJobsToChoose,
  saveExposure,
  type JobToChoose,
} from '../../store/jobs/jobs.js';
import type { ServerDependencies } from '../dependencies.js';
import { openList } from '../routes/unified/open-list.js';
import { notOffered } from './notices.js';

export interface JobChoice {
  jobs: JobToChoose[];
  /** What the page begins with. */
  byDefault: boolean;
}

/** Credentials, or the first file, are what shows that the jobs are the visitor's. */
export const mayChooseJobs = ({ isConnected, plan }: ConnectLink) =>
  isConnected && !plan.isUpload && !plan.isSetupOnly;

/** A choice that the first link's visitor left open falls to whoever reconnects. */
export async function awaitsJobs({ db, vault }: ServerDependencies, link: ConnectLink): Promise<boolean> {
  if (!mayChooseJobs(link)) return false;
  const first = link.isRelink ? await findFirstLink(db, vault, link.plan.integrationId) : link;
  return first?.progress.awaitsJobs ?? false;
}

async function jobsOf(deps: ServerDependencies, link: ConnectLink) {
  if (!mayChooseJobs(link)) throw notOffered();
  return openList(deps, await getIntegration(deps.db, link.plan.integrationId), 'ats_jobs');
}

export async function showJobs(deps: ServerDependencies, link: ConnectLink): Promise<JobChoice> {
  const list = await jobsOf(deps, link);
  return {
    jobs: await readJobsToChoose(deps.db, list),
    byDefault: (await awaitsJobs(deps, link)) || (await isExposedByDefault(deps.db, list.integrationId)),
  };
}

export async function chooseJobs(
  deps: ServerDependencies,
  link: ConnectLink,
  exposure: Exposure,
): Promise<void> {
  const list = await jobsOf(deps, link);
  await transaction(deps.db, async (tx) => {
    const integration = await lockIntegration(tx, list.integrationId);
    const ids = Object.keys(exposure.jobs);
    if ((await readJobs(tx, list, { ids })).length < ids.length) throw notOffered();
    await saveExposure(tx, integration.id, exposure);
    await markJobsChosen(tx, integration.id);
    await reviewLinks(tx, integration, list);
  });
}
