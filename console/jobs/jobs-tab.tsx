import type { ShownJob } from '../../server/routes/jobs.js';
import { useApi, type List } from '../api/queries.js';
import { path } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { Loaded } from '../parts/loaded.js';
import { ExposedJobs } from './exposed-jobs.js';
import { JobLinks } from './job-links.js';

export function JobsTab() {
  const { id } = useIntegration();
  // Both sections fail for the same reasons, such as an unfinished first sync. This says so once.
  const query = useApi<List<ShownJob> & { exposed_by_default: boolean }>(path`/v1/integrations/${id}/jobs`, {
    page_size: 1,
  });
  return (
    <Loaded query={query}>
      {({ exposed_by_default }) => (
        <>
          <JobLinks id={id} />
          <ExposedJobs id={id} byDefault={exposed_by_default} />
        </>
      )}
    </Loaded>
  );
}
