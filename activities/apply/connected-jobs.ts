import { z } from 'zod';
import { idIn } from '../../connectors/engine/posting-urls.js';
import type { Integration } from '../../core/integrations/integration.js';
import { policyIn } from '../../core/privacy/adopt.js';
import { targetJobSchema } from '../../core/unified/new-application.js';
import { aboutIn, withoutWithheld } from '../../core/write-subjects.js';
import type { ConnectedJob } from '../../forms/connector/driver.js';
import type { ConnectedJobs } from '../../forms/index.js';
import { findIntegration, openCredentials } from '../../store/integrations.js';
import { findExposedJobs } from '../../store/jobs/jobs.js';
import type { Dependencies } from '../dependencies.js';

const jobSchema = targetJobSchema.extend({ status: z.string().nullish(), post_url: z.string().nullish() });

/** Looks postings up among the mirrored jobs of the direct ATS integrations. */
export function connectedJobs({
  db,
  vault,
  catalog,
}: Pick<Dependencies, 'db' | 'vault' | 'catalog'>): ConnectedJobs {
  function connected(integration: Integration, data: object): ConnectedJob {
    const { status, post_url, ...job } = jobSchema.parse(data);
    return {
      job: data,
      isOpen: (status ?? 'OPEN') === 'OPEN',
      writeFor(request) {
        const about = aboutIn({ candidate: request.candidate, job });
        return {
          status: 'write',
          integrationId: integration.id,
          fingerprint: JSON.stringify(['ai-apply', job.id, request]),
          request: { input: { job, request }, about: about && withoutWithheld(about, policyIn(integration)) },
        };
      },
    };
  }

  return {
    async find(url) {
      for (const provider of catalog.providers) {
        const { postingUrls } = provider;
        const remoteId = postingUrls && idIn(url, postingUrls);
        if (!remoteId) continue;
        const id = postingUrls.namesPost ? { postId: remoteId } : { jobId: remoteId };
        for (const { integrationId, data } of await findExposedJobs(db, provider.name, id)) {
          const integration = await findIntegration(db, integrationId);
          if (!integration) continue;
          const posting = {
            url,
            postUrl: jobSchema.parse(data).post_url ?? '',
            credentials: openCredentials(vault, integration),
            settings: integration.config.settings,
          };
          if (postingUrls.takes?.(posting) ?? true) return connected(integration, data);
        }
      }
      return undefined;
    },
  };
}
