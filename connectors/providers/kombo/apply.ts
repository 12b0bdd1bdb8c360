import { z } from 'zod';
import { applyInputSchema, type Applied } from '../../../core/unified/new-application.js';
import { unlessRefused } from '../../engine/errors.js';
import * as f from '../../engine/fields.js';
import { applicantOf, defineWrite } from '../../engine/writes.js';

const record = z.looseObject({ id: z.string() });
const listOf = <T>(item: z.ZodType<T>) => z.object({ data: z.object({ results: z.array(item) }) });
const candidatesSchema = listOf(
  record.extend({ applications: z.array(record.extend({ job: f.object({ id: z.string() }) })) }),
);
const appliedSchema = z.object({ data: record, warnings: f.list(z.object({ message: z.string() })) });

export const apply = defineWrite({
  input: applyInputSchema,
  subject: applicantOf,
  changes: ['ats_candidates', 'ats_applications'],
  run({ input: { job, request }, api, step }) {
    /** This candidate's applications to this job. */
    async function findApplications() {
      const query = { email: request.candidate.email_address, job_ids: job.id };
      const { results } = (await api.json({ path: '/ats/candidates', query }, candidatesSchema)).data;
      return results.flatMap(({ applications, ...candidate }) =>
        applications.filter((found) => found.job?.id === job.id).map(({ id }) => ({ id, candidate })),
      );
    }

    // Kombo's lists follow its own syncs, which may be hours apart, so their silence is not trusted.
    return step<Applied, string[] | null>('application', {
      // Job boards often have the scope to apply and not the one to read candidates.
      prepare: async () => (await unlessRefused(findApplications()))?.map(({ id }) => id) ?? null,
      send: () =>
        api.write(
          { path: `/ats/jobs/${encodeURIComponent(job.id)}/applications`, json: request },
          appliedSchema,
        ),
      async lookUp(known) {
        const found = known && (await findApplications()).find(({ id }) => !known.includes(id));
        if (!found) return undefined;
        const { data } = await api.json(
          { path: '/ats/applications', query: { ids: found.id } },
          listOf(record),
        );
        return data.results[0] && { data: { ...data.results[0], candidate: found.candidate }, warnings: [] };
      },
    });
  },
});
