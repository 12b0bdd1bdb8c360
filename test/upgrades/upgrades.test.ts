import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from '@jest/globals';
import { openDatabase } from '../../store/database.js';
import { countStaleSecrets } from '../../store/access/key-rotation.js';
import { migrate } from '../../store/migrate.js';
import { EARLIER_QUEUES } from '../../workflows/messages/queues.js';
import { apiClient } from '../support/api.js';
import { createDatabase } from '../support/basics.js';
import { replayErrors } from '../support/histories.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const RELEASES = 'test/upgrades/releases';
const WORKFLOW_TYPES = ['application', 'endpoint', 'housekeeping', 'integration', 'postings', 'write'].map(
  (name) => `${name}Workflow`,
);

const BEFORE_MIGRATING = new Date().toISOString();

describe.each(readdirSync(RELEASES))('what %s stored', (release) => {
  const read = (name) => gunzipSync(readFileSync(`${RELEASES}/${release}/${name}.gz`)).toString();
  const counts = JSON.parse(readFileSync(`${RELEASES}/${release}/counts.json`, 'utf8'));
  const { key, seededAt, reads } = JSON.parse(read('reads.json'));

  const stack = useStack({
    worker: false,
    async env() {
      const url = await createDatabase({ template: 'template0' });
      const db = openDatabase(url, 1);
      await db.query(read('dump.sql'));
      await migrate(db);
      await db.end();
      return { DATABASE_URL: url };
    },
  });
  const providers = useProviders(stack);

  test('every history replays, or is on a queue whose workflows are handed over', async () => {
    const histories = JSON.parse(read('histories.json'));
    expect(histories).toHaveLength(counts.histories);
    expect(histories.map(({ type }) => type)).toEqual(expect.arrayContaining(WORKFLOW_TYPES));
    const queueOf = ({ history }) => history.events[0].workflowExecutionStartedEventAttributes.taskQueue.name;
    // One that was recorded before its first task has nothing to replay, and the SDK would wait for ever.
    const hasRun = ({ history }) =>
      history.events.some((event) => event.workflowTaskCompletedEventAttributes);
    const kept = histories.filter(
      (recorded) => hasRun(recorded) && !EARLIER_QUEUES.includes(queueOf(recorded)),
    );
    expect(await replayErrors(kept)).toEqual(kept.map(() => undefined));
  });

  test('its database reads as it did, with a key that it issued, and its secrets open', async () => {
    expect(reads).toHaveLength(counts.reads);
    for (const { path, headers, answer } of reads) {
      const api = path.includes('/qa/') ? stack.api : apiClient(stack.url, key);
      expect({ path, answer: await api.call('GET', path, undefined, headers) }).toMatchObject({
        path,
        answer,
      });
    }
    expect(await countStaleSecrets(stack.services.db, stack.services.vault)).toEqual({
      stale: 0,
      unreadable: 0,
    });
  });

  test('`as_of` reaches back past the migration only if the release kept that history', async () => {
    const path = `/v1/ats/jobs?as_of=${BEFORE_MIGRATING}`;
    const { status, text } = await stack.api.request('GET', path, undefined, {
      'x-integration-id': 'harvest',
    });
    expect([status, /earliest/.test(text)]).toEqual(
      ['0.1.0', '0.2.0'].includes(release) ? [400, true] : [200, false],
    );
  });

  test('a sync goes on from it, and finds only what is new', async () => {
    const { sandbox } = await providers.prepare(
      'greenhouse',
      {},
      { now: () => seededAt, clientId: 'recorded' },
    );
    const settings = { base_url: sandbox.url, token_url: sandbox.tokenUrl };
    await stack.query(
      "update syncline.integrations set config = jsonb_set(config, '{settings}', config->'settings' || $1) where id = 'harvest'",
      [settings],
    );
    // The others would call stand-ins that are long gone.
    await stack.query(
      "delete from syncline.endpoints; delete from syncline.integrations where id <> 'harvest'",
    );
    sandbox.update('jobs', sandbox.list('jobs')[0].id, { name: 'After the upgrade' });
    await stack.startWorker();
    expect(await stack.api.sync('harvest', { full: true })).toMatchObject({
      status: 'SUCCEEDED',
      added: 0,
      changed: 1,
      removed: 0,
    });
    expect(sandbox.files.requests).toEqual([]);
  });
});
