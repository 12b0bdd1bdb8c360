import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { integer } from '../../cli/options.js';
import { SECOND } from '../../core/duration.js';
import { printFigure } from '../report.js';
import { testChromiumPath } from '../rig/chromium.js';
import { Cluster } from '../rig/cluster.js';
import { prepareDisk } from './full-disk.js';
import { awaitCleanFindings } from './inspector.js';
import { FULL, QUICK } from './pace.js';
import { printCheck, printFaults, printTraffic } from './report.js';
import { SABOTAGES } from './sabotage.js';
import { runStorm } from './storm.js';
import { Tally } from './tally.js';
import { wipeTemporal } from './wipe.js';
import { buildWorld, type World } from './world.js';

const options = new Command('chaos')
  .description('run the product under faults, and check from outside that nothing is lost or doubled')
  .option('--seed <text>', 'fixes the data and the choice of faults', '1')
  .option(
    '--faults <count>',
    `the least to fire (default: ${FULL.faults}, or ${QUICK.faults} with --quick)`,
    integer(1, 100_000),
  )
  .option('--quick', 'strike each process once, and leave out faults that outlast a timeout')
  .option('--patience <seconds>', 'how long the product may take to catch up', integer(1, 3600), 240)
  .addOption(
    new Option('--sabotage <names...>', 'break the product on purpose').choices(Object.keys(SABOTAGES)),
  )
  .addOption(
    new Option('--temporal <server>', 'postgres: the production server, built with Go').choices([
      'dev',
      'postgres',
    ]),
  )
  .option('--from <folder>', 'start on the release that is built there, and upgrade halfway')
  .option('--log <file>', "append each fault and the product's log to this file")
  .parse()
  .opts<{
    seed: string;
    faults?: number;
    quick?: true;
    patience: number;
    sabotage?: string[];
    temporal?: 'dev' | 'postgres';
    from?: string;
    log?: string;
  }>();

const from =
  options.from &&
  (JSON.parse(readFileSync(join(options.from, 'package.json'), 'utf8')) as { version: string }).version;
const isUpgraded = from !== undefined;
const pace = options.quick ? QUICK : FULL;
const sabotages = (options.sabotage ?? []).flatMap((name) => SABOTAGES[name] ?? []);

function log(line: string): void {
  if (options.log) appendFileSync(options.log, `${new Date().toISOString()} ${line}\n`);
}

async function timed<T>(phase: string, work: () => Promise<T>): Promise<T> {
  log(phase);
  const startedAt = Date.now();
  const result = await work();
  printFigure(phase, (Date.now() - startedAt) / SECOND, 's');
  return result;
}

async function strikeAndCheck(world: World): Promise<void> {
  const catchUp = () => awaitCleanFindings(world, options.patience * SECOND);
  for (const { sql } of sabotages) if (sql) await world.cluster.db.query(sql);
  await timed('Faults', () => runStorm(world, options.seed, options.faults ?? pace.faults, isUpgraded));
  const findings = await timed('Catching up', catchUp);
  // After a violation, the same one would be blamed on the wipe.
  const isSound = Object.values(findings).flat().length === 0;
  if (isSound)
    await timed('Wiping Temporal', () =>
      wipeTemporal(world, sabotages.find(({ afterWipe }) => afterWipe)?.afterWipe),
    );
  const afterWipe = isSound && (await timed('Resuming from Postgres', catchUp));

  printFaults(world);
  printTraffic(world);
  console.log('\nChecks');
  printCheck('1. The mirror equals the provider', findings.mirror);
  printCheck('2. Delivered changes rebuild the mirror, and none has two event ids', findings.changes);
  printCheck('3. Unified changes rebuild the unified lists', !isUpgraded && findings.unified);
  printCheck('4. Each application is submitted once, in order, with one final event', findings.applications);
  printCheck(
    '5. Each joiner, mover and leaver has one event, and none is false',
    !isUpgraded && findings.lifecycle,
  );
  printCheck('6. Nothing withheld or erased is in the database', !isUpgraded && findings.privacy);
  printCheck("7. A concurrent endpoint gets each customer's events in order", !isUpgraded && findings.order);
  printCheck('8. /v1/jobs lists the jobs of the careers board', !isUpgraded && findings.jobs);
  printCheck(
    '9. All resumes from Postgres once Temporal is wiped',
    afterWipe && Object.values(afterWipe).flat(),
  );
  printCheck('10. No process ends by itself', world.fleet.crashes);
}

console.log(
  `Seed ${options.seed}${options.sabotage ? `, with the sabotage ${options.sabotage.join(', ')}` : ''}\n\nPhases`,
);
await Cluster.use(
  async (cluster) => {
    cluster.onLine = log;
    await prepareDisk(cluster.db);
    const world = await timed('First syncs', () =>
      buildWorld(cluster, { seed: options.seed, pace, tally: new Tally(log), from }),
    );
    try {
      await strikeAndCheck(world);
    } finally {
      await world.close();
    }
  },
  {
    env: {
      SYNCLINE_WRITE_SETTLE: pace.writeSettle,
      SYNCLINE_CHROMIUM_PATH: testChromiumPath(),
    },
    temporal: options.temporal,
    isRelayed: true,
    release: options.from,
  },
);
