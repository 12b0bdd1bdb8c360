import { missingSearchAttributes } from '../../client/search-attributes.js';
import { promptly } from '../../client/temporal.js';
import { InputError } from '../../core/errors.js';
import { countStaleSecrets } from '../../store/access/key-rotation.js';
import { queryOne } from '../../store/database.js';
import { assertMigrated } from '../../store/migrate.js';
import { assertReachable } from '../database.js';
import { assertNamespace, HOUSEKEEPING_SCHEDULE } from '../namespace.js';
import { QUEUE_NAMES, QUEUES, type QueueName } from '../queues.js';
import type { Services } from '../services.js';

/** A check's finding when all is well, or a `warning`. A failure is an `InputError` that says how to mend it. */
type Finding = string | { warning: string };

export interface Check {
  name: string;
  /** It is skipped if one of these has failed. */
  needs?: string[];
  /** Otherwise it is left out. */
  applies?(services: Services): boolean;
  run(services: Services): Promise<Finding>;
}

const OLDEST_POSTGRES = 14;
/** Temporal lists a poller for minutes after its last call, and a live one calls every minute. */
const POLLER_SILENCE_SECONDS = 90;
const ACTIVITY_QUEUE = 2;
const PROBLEMS_SHOWN = 5;

export const CHECKS: Check[] = [
  {
    name: 'Postgres',
    async run({ db }) {
      await assertReachable(db);
      const sql =
        "select current_setting('server_version_num')::int / 10000 as major, current_setting('fsync') as fsync";
      const { major, fsync } = await queryOne<{ major: number; fsync: string }>(db, sql);
      if (major < OLDEST_POSTGRES)
        throw new InputError(`Version ${major} is too old. Upgrade to ${OLDEST_POSTGRES} or later.`);
      return fsync === 'on'
        ? `version ${major}`
        : { warning: 'fsync is off, so a power cut can lose data. Turn it on.' };
    },
  },
  { name: 'Migrations', needs: ['Postgres'], run: ({ db }) => assertMigrated(db).then(() => 'up to date') },
  {
    name: 'Encryption key',
    needs: ['Migrations'],
    async run({ db, vault }) {
      const { stale, unreadable } = await countStaleSecrets(db, vault);
      if (unreadable > 0)
        throw new InputError(
          `${unreadable} stored secrets are under another key. Restore it as SYNCLINE_ENCRYPTION_KEY, or add it to SYNCLINE_OTHER_ENCRYPTION_KEYS.`,
        );
      return stale > 0
        ? { warning: `${stale} secrets are under an old key. Run \`syncline reseal\`.` }
        : 'opens every stored secret';
    },
  },
  {
    name: 'Temporal',
    async run({ client: { context } }) {
      await assertNamespace(context.temporal);
      const missing = await missingSearchAttributes(context.temporal);
      if (missing.length === 0) return `namespace ${context.temporal.options.namespace}`;
      throw new InputError(
        `The search attributes ${missing.join(', ')} are missing. Start a worker, or add them as type Keyword.`,
      );
    },
  },
  {
    name: 'Workers',
    needs: ['Temporal'],
    async run({
      client: {
        context: { temporal },
      },
    }) {
      async function countPollers(name: QueueName): Promise<number> {
        const { pollers } = await promptly(temporal, () =>
          temporal.workflowService.describeTaskQueue({
            namespace: temporal.options.namespace,
            taskQueue: { name: QUEUES[name] },
            // A worker whose activity slots are all taken still asks for workflow tasks.
            taskQueueType: name === 'main' ? undefined : ACTIVITY_QUEUE,
          }),
        );
        return pollers.filter(
          ({ lastAccessTime }) =>
            Date.now() / 1000 - Number(lastAccessTime?.seconds) < POLLER_SILENCE_SECONDS,
        ).length;
      }
      const counts = await Promise.all(QUEUE_NAMES.map(countPollers));
      const unserved = QUEUE_NAMES.filter((_name, index) => counts[index] === 0).join();
      if (counts.every((count) => count === 0))
        throw new InputError('None is running. Start one with `syncline worker`, in the same namespace.');
      if (!unserved) return `${Math.max(...counts)} seen lately`;
      const advice = `None takes work from ${unserved}. Start one with \`syncline worker --queues ${unserved}\`.`;
      if (unserved.includes('main')) throw new InputError(advice);
      return { warning: advice };
    },
  },
  {
    name: 'Housekeeping',
    needs: ['Temporal'],
    async run({
      client: {
        context: { temporal },
      },
    }) {
      const schedule = await promptly(temporal, () =>
        temporal.schedule.getHandle(HOUSEKEEPING_SCHEDULE).describe(),
      ).catch(() => undefined);
      if (!schedule) throw new InputError('Its Schedule is missing. Start a worker, which creates it.');
      if (schedule.state.paused)
        throw new InputError(`The Schedule ${HOUSEKEEPING_SCHEDULE} is paused. Unpause it in Temporal's UI.`);
      return 'scheduled';
    },
  },
  {
    name: 'Proxy',
    applies: ({ http }) => http.guard.proxies.isSet,
    async run({ http }) {
      const proxies = http.guard.proxies.all();
      for (const proxy of proxies) (await proxy.connect()).destroy();
      return proxies.map(({ variable, url }) => `${variable}: ${url.host} takes connections`).join('\n');
    },
  },
  {
    name: 'Integrations',
    needs: ['Migrations'],
    async run({ client }) {
      const all = await client.integrations.list({ limit: 100_000 });
      const troubled = all.filter(({ state }) => state === 'FAILING' || state === 'NEEDS_ATTENTION');
      return summarize(
        all.length,
        troubled.map(({ id, problem }) => `${id}: ${problem?.reason} ${problem?.action}`),
      );
    },
  },
  {
    name: 'Endpoints',
    needs: ['Migrations'],
    async run({ client }) {
      const all = await client.endpoints.list({ limit: 100_000 });
      const troubled = all.filter(({ problem, set_aside: setAside }) => problem ?? setAside > 0);
      return summarize(
        all.length,
        troubled.map(
          ({ id, problem }) => `${problem ?? 'Events are set aside.'} See \`syncline endpoints show ${id}\`.`,
        ),
      );
    },
  },
];

function summarize(total: number, problems: string[]): Finding {
  if (problems.length === 0) return `${total}, none with a problem`;
  return {
    warning: [`${problems.length} of ${total} have a problem`, ...problems.slice(0, PROBLEMS_SHOWN)].join(
      '\n',
    ),
  };
}
