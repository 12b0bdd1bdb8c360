import { expect, test } from '@jest/globals';
import { changesIn } from '../../sdk/index.js';
import { eventually } from '../support/basics.js';
import { connectFeed, json } from '../support/feeds.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const { connect, prepare } = useProviders(stack);
const { api } = stack;

const contains = (field, value) => ({ conditions: { conditions: [{ field, operator: 'CONTAINS', value }] } });

/** Gives one person each title, and resolves with the titles that were delivered. The history must say the same. */
async function deliveredTitles(id, retitle) {
  const receiver = await startReceiver();
  const endpoint = await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    view: 'unified',
    integrations: [id],
  });
  for (const [index, title] of ['Baker', 'Test engineer'].entries()) retitle(index, title);
  await api.sync(id);
  await eventually(async () => (await api.call('GET', `/v1/endpoints/${endpoint.id}`)).backlog === 0);
  const heard = receiver.accepted().flatMap(({ data }) => (data.differences ? changesIn(data) : []));
  const history = await api.all(`/v1/history?integration_id=${id}&view=unified`);
  expect(history).toHaveLength(2);
  expect(history.flatMap(({ muted, difference }) => (muted ? [] : difference.recordId)).sort()).toEqual(
    heard.map((change) => change.id).sort(),
  );
  return heard.map(({ after }) => after.job_title).sort();
}

const retitleIn = (sandbox) => (index, jobTitleName) =>
  sandbox.update('employees', sandbox.list('employees')[index].id, { jobTitleName });

test("an integration's monitor filters a mapped provider's unified view", async () => {
  const { id, sandbox } = await connect('bamboohr', { monitor: contains('job_title', 'engineer') });
  expect(await deliveredTitles(id, retitleIn(sandbox))).toEqual(['Test engineer']);
});

test("it filters Kombo's too", async () => {
  const { id, customer } = await kombo.connect('HRIS', ['hris_employees'], {
    monitor: contains('job_title', 'engineer'),
  });
  const retitle = (index, job_title) =>
    customer.update('hris_employees', customer.idAt('hris_employees', index), { job_title });
  expect(await deliveredTitles(id, retitle)).toEqual(['Test engineer']);
});

test("one that names the provider's fields leaves the unified view alone, and the history says so", async () => {
  const { id, sandbox } = await connect('bamboohr', { monitor: contains('jobTitleName', 'engineer') });
  expect(await deliveredTitles(id, retitleIn(sandbox))).toEqual(['Baker', 'Test engineer']);
});

test('a name that no record has gets a warning with the nearest', async () => {
  const monitor = contains('jobtitle', 'engineer');
  const warning = (nearest) =>
    `monitor names "jobtitle", which no record has. The nearest field is "${nearest}".`;
  for (const { id, body } of [
    await prepare('bamboohr', { monitor }),
    kombo.prepare('HRIS', ['hris_employees'], { monitor }),
  ]) {
    expect((await api.add(body)).warnings).toEqual([warning('job_title')]);
    expect((await api.show(id)).warnings).toEqual([warning('job_title')]);
  }
  expect((await connectFeed(stack, 'id,JobTitle\n1,Baker\n', { monitor })).run.warnings).toEqual([
    warning('JobTitle'),
  ]);

  const later = await connectFeed(stack, json([{ id: 1, job_title: 'Baker' }]));
  await api.call('PATCH', `/v1/integrations/${later.id}`, { monitor });
  expect((await api.sync(later.id)).warnings).toEqual([warning('job_title')]);
});

test('a misspelt nested field is warned of', async () => {
  const { id, body } = await prepare('lever', { monitor: contains('current_stage.nmae', 'Offer') });
  await api.add(body);
  expect((await api.show(id)).warnings).toEqual([expect.stringContaining('"current_stage.name"')]);
});
