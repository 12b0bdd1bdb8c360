/** A burst of applications with large files, on small heaps. */
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { startKomboSandbox } from '../../sandbox/kombo/index.js';
import { SynclineClient, SynclineError } from '../../sdk/index.js';
import { printFigure } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { watchMemory } from '../rig/processes.js';
import { connectAts } from '../rig/provider.js';
import { elapsed } from '../timing.js';

const APPLICATIONS = 300;
const CV_BYTES = 1_000_000;

function measure(customerCount: number): Promise<void> {
  const env = { NODE_OPTIONS: '--max-old-space-size=512' };
  return Cluster.use(
    async (cluster) => {
      const [{ api, server, worker }, ats] = await Promise.all([cluster.startProduct(), startKomboSandbox()]);
      const jobs: { id: string; jobId: string }[] = [];
      while (jobs.length < customerCount) jobs.push(await connectAts(api, ats));
      const client = new SynclineClient(api);
      const data = randomBytes(CV_BYTES).toString('base64');
      let timedOut = 0;

      async function apply(index: number): Promise<void> {
        const { id = '', jobId = '' } = jobs[index % customerCount] ?? {};
        const candidate = {
          first_name: 'Test',
          last_name: 'Applicant',
          email_address: `${index}@example.com`,
        };
        const cv = { name: 'cv.pdf', content_type: 'application/pdf', type: 'CV', data } as const;
        try {
          await client.apply(id, jobId, { candidate, attachments: [cv] });
        } catch (error) {
          if (!(error instanceof SynclineError) || error.status !== 504) throw error;
          timedOut++;
          await apply(index);
        }
      }

      const peaks = { server: watchMemory(server), worker: watchMemory(worker) };
      const ms = await elapsed(() =>
        Promise.all(Array.from({ length: APPLICATIONS }, (_, index) => apply(index))),
      );
      const arrived = ats.requests
        .filter(({ method }) => method === 'POST')
        .map(({ body }) => /\d+@example\.com/.exec(String(body))?.[0]);
      assert.deepEqual([arrived.length, new Set(arrived).size], [APPLICATIONS, APPLICATIONS]);
      assert.deepEqual([server.process.exitCode, worker.process.exitCode], [null, null]);
      printFigure(`${APPLICATIONS} applications to ${customerCount} customers all arrived once in`, ms, 'ms');
      printFigure('  answers with 504, after which the caller asked again', timedOut, '');
      for (const [name, peak] of Object.entries(peaks))
        printFigure(`  the ${name}'s peak memory`, peak(), 'MB');
      await ats.close();
    },
    { env },
  );
}

export async function measureApplications(): Promise<void> {
  for (const customers of [1, 30]) await measure(customers);
}
