import { z } from 'zod';
import type { Writes } from '../../client/writes.js';
import { NotFoundError } from '../../core/errors.js';
import type { Integration } from '../../core/integrations/integration.js';
import { targetJobSchema } from '../../core/unified/new-application.js';
import { aboutIn, withoutOmitted } from '../../core/write-subjects.js';
import { addressesIn, siteOf, type JobAddress } from '../../forms/connector/addresses.js';
import type { ConnectedJob } from '../../forms/connector/driver.js';
import type { ConnectedJobs } from '../../forms/index.js';
import { findIntegration, openCredentials } from '../../store/integrations.js';
import { findExposedJobs } from '../../store/jobs/jobs.js';
import { getWrite } from '../../store/writes/writes.js';
import type { Dependencies } from '../dependencies.js';

const jobSchema = targetJobSchema.extend({ status: z.string().nullish(), post_url: z.string().nullish() });

/** Looks postings up among the mirrored jobs of the direct ATS integrations. */
export function connectedJobs(
  { db, vault }: Pick<Dependencies, 'db' | 'vault'>,
  writes: Writes,
): ConnectedJobs {
  function canApply(integration: Integration, data: object, { site }: JobAddress): boolean {
    const {
      provider,
      config: { settings },
    } = integration;
    // A customer's own server could claim any page as its own, and be sent another employer's candidates.
    if (provider === 'odoo') return siteOf(String(settings.base_url)) === site;
    if (site && siteOf(jobSchema.parse(data).post_url ?? '') !== site) return false;
    if (provider !== 'personio') return true;
    return Boolean(settings.company_id && openCredentials(vault, integration).recruiting_token);
  }

  function connected({ id: integrationId, config }: Integration, data: object): ConnectedJob {
    const { status, post_url, ...job } = jobSchema.parse(data);
    return {
      job: data,
      isOpen: (status ?? 'OPEN') === 'OPEN',
      apply(request) {
        const fingerprint = JSON.stringify(['ai-apply', job.id, request]);
        const about = aboutIn({ candidate: request.candidate, job });
        return writes.start(
          vault,
          { integrationId, idempotencyKey: null, fingerprint },
          'apply',
          async () => ({
            input: { job, request },
            about: about && withoutOmitted(about, config.omit_fields),
          }),
        );
      },
    };
  }

  return {
    async find(url) {
      for (const address of addressesIn(url)) {
        const { provider, remoteId } = address;
        const id = provider === 'ashby' ? { postId: remoteId } : { jobId: remoteId };
        for (const { integrationId, data } of await findExposedJobs(db, provider, id)) {
          const integration = await findIntegration(db, integrationId);
          if (integration && canApply(integration, data, address)) return connected(integration, data);
        }
      }
      return undefined;
    },

    readWrite: (id) =>
      getWrite(db, vault, id).catch((error: unknown) => {
        if (error instanceof NotFoundError) return undefined;
        throw error;
      }),
  };
}
