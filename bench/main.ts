import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

const { positionals: chosen, values: flags } = parseArgs({
  allowPositionals: true,
  options: {
    integrations: { type: 'string', default: '10000' },
    temporal: { type: 'string' },
    from: { type: 'string' },
    pages: { type: 'string' },
    model: { type: 'string' },
    only: { type: 'string', multiple: true },
  },
});

/** `npm run bench -- NAME...` runs only those. Each is loaded on demand, so none pays for another's imports. */
const SUITES = new Map<string, () => Promise<void>>([
  ['diff', async () => (await import('./diff.js')).compareWithLibraries()],
  ['diff-scaling', async () => (await import('./diff.js')).measureScaling()],
  ['sync', async () => (await import('./sync/against-loops.js')).compareWithLoops()],
  ['mapped', async () => (await import('./sync/mapped.js')).measureMapping()],
  ['rebuild', async () => (await import('./sync/rebuild.js')).measureBystander()],
  ['rebuild-memory', async () => (await import('./sync/rebuild.js')).measureMemory()],
  ['keep', async () => (await import('./sync/privacy.js')).measureKeeping()],
  ['erase-person', async () => (await import('./sync/privacy.js')).measureErasing()],
  ['find-person', async () => (await import('./sync/privacy.js')).measureFinding()],
  ['omit', async () => (await import('./sync/mapped.js')).measureOmitting()],
  ['open-jobs', async () => (await import('./open-jobs.js')).measureOpenJobs()],
  ['scim', async () => (await import('./scim.js')).measureScim()],
  ['hr-systems', async () => (await import('./sync/hr-systems.js')).measureHrSystems(flags.only)],
  ['event-log', async () => (await import('./event-log.js')).measureEventLog()],
  ['aged', async () => (await import('./aged/installation.js')).measureAged()],
  ['migration', async () => (await import('./aged/migration.js')).measureMigration(flags.from)],
  ['large', async () => (await import('./sync/scale.js')).measureLargeLists()],
  ['files', async () => (await import('./files/large-files.js')).measureLargeFiles(flags.only)],
  ['paged-feed', async () => (await import('./sync/paged-feed.js')).measurePagedFeed()],
  [
    'many',
    async () =>
      (await import('./sync/scale.js')).measureManyIntegrations(
        Number(flags.integrations),
        flags.temporal === 'postgres' ? 'postgres' : 'dev',
      ),
  ],
  ['careers', async () => (await import('./sync/careers.js')).measureUnchangedBoards()],
  ['fairness', async () => (await import('./latency/fairness.js')).measureFairness()],
  ['neighbours', async () => (await import('./load/neighbours.js')).measureNeighbours()],
  ['applications', async () => (await import('./load/applications.js')).measureApplications()],
  ['filters', async () => (await import('./load/filters.js')).measureFilters(flags.only)],
  ['delivery', async () => (await import('./latency/delivery.js')).measureDelivery()],
  ['quota', async () => (await import('./sync/quota.js')).measureQuotaUse()],
  ['actions', async () => (await import('./temporal-actions.js')).countActions()],
  ['realtime', async () => (await import('./latency/realtime.js')).measureRealtime()],
  ['forms', async () => (await import('./forms.js')).scoreForms(flags)],
]);

const unknown = chosen.find((name) => !SUITES.has(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${[...SUITES.keys()].join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? 'unknown CPU'}`);
for (const [name, run] of SUITES) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  console.log(`\n${name}`);
  await run();
}
