import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { addDays, dayAt } from '../../core/days.js';
import { eventually } from '../support/basics.js';
import { BIN } from '../support/command.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useUnified } from '../support/unified.js';
import { buildRelease } from './build-release.js';
import { installation } from './installation.js';

const EMPLOYEES = 'hris_employees';
const day = (offset) => `${addDays(dayAt(Date.now(), 'UTC'), offset)}T00:00:00.000Z`;

describe.each([
  ['0.1.0', ['greenhouse']],
  ['0.2.0', ['greenhouse', 'greenhouse-onboarding', 'bamboohr']],
])('after an upgrade of a running %s', (version, providers) => {
  const stack = installation();
  beforeAll(() => stack.start(join(buildRelease(version), 'dist/cli/main.js')), 300_000);
  afterAll(() => stack.stop());
  const kombo = useKombo(stack);
  const { connect } = useProviders(stack);
  const { settled, changes } = useUnified(stack);

  test('nothing is reported until the provider changes', async () => {
    const { api } = stack;
    const { id, customer, body } = kombo.prepare('HRIS', [EMPLOYEES]);
    const add = (fields) => customer.add(EMPLOYEES, { manager_id: null, ...fields });
    add({ employment_status: 'INACTIVE', termination_date: day(-3) });
    add({ employment_status: 'PENDING', start_date: day(5) });
    add({ start_date: day(-3) });
    const leaver = add({ employment_status: 'ACTIVE' });
    await api.add(body);
    const ids = [id];
    for (const provider of providers) ids.push((await connect(provider)).id);
    const receiver = await startReceiver();
    await api.call('POST', '/v1/endpoints', { type: 'webhook', url: receiver.url });
    const hired = add({ employment_status: 'ACTIVE' });
    await api.sync(id);
    await eventually(() => receiver.accepted().length === 1);
    const known = (await stack.query('select id from syncline.events')).map((event) => event.id);

    await stack.stop();
    await stack.start(BIN);
    const news = () =>
      stack.query(
        `select integration_id, type from syncline.events
         where id <> all($1) and type ~ '^employee_|change|removals|fail|recover' order by type`,
        [known],
      );
    async function syncFully(id) {
      expect(await api.sync(id, { full: true })).toMatchObject({ status: 'SUCCEEDED' });
      await settled(id);
    }
    for (const id of ids) await syncFully(id);
    expect(await news()).toEqual([]);
    expect(await api.all(`/v1/integrations/${id}/upcoming`)).toMatchObject([{ type: 'joining' }]);

    // A real edit shows that the silence was not for lack of tracking.
    customer.update(EMPLOYEES, leaver.id, { employment_status: 'INACTIVE' });
    await syncFully(id);
    expect(await news()).toEqual([
      { integration_id: id, type: 'employee_left' },
      { integration_id: id, type: 'workflow_data_change' },
    ]);
    expect((await changes(id)).at(-1)).toMatchObject({
      after: { id: leaver.id, employment_status: 'INACTIVE' },
    });
    await eventually(() =>
      expect(receiver.accepted().map(({ data }) => data.differences)).toMatchObject([
        [{ type: 'added', recordId: hired.id }],
        [{ type: 'changed', recordId: leaver.id }],
      ]),
    );
  }, 240_000);
});
