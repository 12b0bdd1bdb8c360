import { z } from 'zod';
import { idIn } from '../../connectors/engine/posting-urls.js';
import { NotFoundError } from '../../core/errors.js';
import type { Integration } from '../../core/integrations/integration.js';
import { policyIn } from '../../core/privacy/adopt.js';
import { targetJobSchema } from '../../core/unified/new-application.js';
import type { WriteRequest } from '../../core/writes.js';
import { aboutIn, withoutWithheld } from '../../core/write-subjects.js';
import type { ConnectedJob } from '../../forms/connector/driver.js';
import type { ConnectedJobs } from '../../forms/index.js';
import { findIntegration, openCredentials } from '../../store/integrations.js';
import { findExposedJobs } from '../../store/jobs/jobs.js';
import type { Vault } from '../../store/access/vault.js';
import { getWrite, type WriteIdentity } from '../../store/writes/writes.js';
import type { Dependencies } from '../dependencies.js';

/** The part of the client that stores a write. */
export interface Writes {
  start(
    vault: Vault,
    identity: WriteIdentity,
    action: string,
    prepare: () => Promise<WriteRequest>,
  ): Promise<string>;
}

const jobSchema = targetJobSchema.extend({ status: z.string().nullish(), post_url: z.string().nullish() });

/** Looks postings up among the mirrored jobs of the direct ATS integrations. */
export function connectedJobs(
  { db, vault, catalog }: Pick<Dependencies, 'db' | 'vault' | 'catalog'>,
  writes: Writes,
): ConnectedJobs {
  function connected(integration: Integration, data: object): ConnectedJob {
    const integrationId = integration.id;
    const { status, post_url, ...job } = jobSchema.parse(data);
    return {
      job: data,
      isOpen: (status ?? 'OPEN') === 'OPEN',
      apply(request) {
        const fingerprint = JSON.stringify(['ai-apply', job.id, request]);
        const about = aboutIn({ candidate: request.candidate, job });
        const write = {
          input: { job, request },
          about: about && withoutWithheld(about, policyIn(integration)),
        };
        return writes.start(vault, { integrationId, idempotencyKey: null, fingerprint }, 'apply', () =>
          Promise.resolve(write),
        );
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

    readWrite: (id) =>
      getWrite(db, vault, id).catch((error: unknown) => {
        if (error instanceof NotFoundError) return undefined;
        throw error;
      }),
  };
}
