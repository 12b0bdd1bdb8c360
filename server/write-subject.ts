import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { unifiedOf } from '../connectors/engine/provider.js';
import { unifiedListOf } from '../connectors/engine/unified.js';
import type { Integration } from '../core/integrations/integration.js';
import { policyIn } from '../core/privacy/adopt.js';
import { aboutIn, withoutWithheld, type About } from '../core/write-subjects.js';
import { listUnified } from '../store/sync/unified.js';
import type { ServerDependencies } from './dependencies.js';

const id = z.string().optional().catch(undefined);
const paramsSchema = z.object({ application_id: id, candidate_id: id });
const inputSchema = z.object({ job: z.unknown().optional() }).catch({});
const bodySchema = z.object({ candidate: z.unknown().optional() }).catch({});

/** From the request where it brings a candidate, and from the mirror where it names one. */
export async function aboutWrite(
  { db, catalog }: ServerDependencies,
  integration: Integration,
  request: FastifyRequest,
  input: unknown,
): Promise<About | null> {
  const unified = unifiedOf(catalog.find(integration.provider), integration.config.settings);
  const find = async (list: string, recordId: string) =>
    (await listUnified(db, unifiedListOf(unified, integration.id, list), { ids: [recordId], limit: 1 }))[0]
      ?.data;
  const { application_id, candidate_id } = paramsSchema.parse(request.params);
  const about = aboutIn(
    application_id
      ? await find('ats_applications', application_id)
      : {
          candidate: candidate_id
            ? await find('ats_candidates', candidate_id)
            : bodySchema.parse(request.body).candidate,
          job: inputSchema.parse(input).job,
        },
  );
  return about && withoutWithheld(about, policyIn(integration));
}
