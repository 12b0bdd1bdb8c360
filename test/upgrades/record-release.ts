// `npm run record-release` runs this. It is no test, but needs the tests' servers.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { gzipSync } from 'node:zlib';
import { test } from '@jest/globals';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { useApply } from '../support/ai-apply.js';
import { eventually } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';
import { dumpDatabase } from './dump.js';

const stack = useStack({ env: { SYNCLINE_HISTORY_LIMIT: '40' } });
const [kombo, providers, apply] = [useKombo(stack), useProviders(stack), useApply(stack)];
const { api } = stack;
const isPost = ({ method }) => method === 'POST';

// Each of these takes one kind of workflow through its branches, and returns requests that read the result.

async function syncKombo() {
  const model = 'hris_locations';
  const { id, customer } = await kombo.connect('HRIS', [model], { schedule: { every: '1h' } });
  for (const name of ['NUL \0 inside', 'Renamed']) {
    customer.update(model, customer.idAt(model, 0), { name });
    customer.add(model, { name });
    await customer.sendDataChanged();
    await eventually(async () => (await api.records(id, model)).some(({ data }) => data.name === name));
  }
  customer.remove(model, customer.idAt(model, 1));
  await api.sync(id, { full: true });
  await api.call('POST', `/v1/integrations/${id}/pause`);
  await api.reaches(id, 'PAUSED');
  await api.call('POST', `/v1/integrations/${id}/resume`);
  await api.sync(id);
  const removed = await kombo.connect('LMS', ['lms_skills']);
  await api.call('DELETE', `/v1/integrations/${removed.id}`);
  return [`/v1/integrations/${id}/records/${model}?include_deleted=true`, `/v1/integrations/${id}/runs`].map(
    (path) => ({ path }),
  );
}

async function syncAndWriteHarvest(seededAt) {
  const config = {
    id: 'harvest',
    models: ['jobs', 'job_interview_stages', 'attachments'],
    settings: { download_attachments: true },
  };
  const { body, sandbox } = await providers.prepare('greenhouse', config, {
    now: () => seededAt,
    clientId: 'recorded',
  });
  await api.add(body);
  const partner = await providers.prepare('greenhouse', { models: ['offices'] });
  const { refresh_token } = partner.sandbox.oauth.connect();
  await api.add({ ...partner.body, credentials: { ...partner.body.credentials, refresh_token } });

  const base = '/v1/integrations/harvest';
  await api.call('PUT', `${base}/job-links/own-job`, { job_code: 'REQ-100' });
  sandbox.faults.drop({ when: isPost, afterHandling: true });
  await api.call('POST', `${base}/writes/create_note`, {
    candidate_id: sandbox.list('candidates')[0].id,
    body: 'A note',
  });
  return [
    { path: '/v1/ats/jobs', headers: { 'x-integration-id': 'harvest' } },
    ...['writes', 'job-links', 'records/attachments'].map((part) => ({ path: `${base}/${part}` })),
  ];
}

async function applyToJobs() {
  await apply.endsAs(await apply.to((await apply.addJob()).posting), 'SUBMITTED');
  const [failed, waiting] = [await apply.inQa(), await apply.inQa()];
  await apply.post(`/qa/${failed.application.id}/fail`);
  await apply.endsAs(failed.application, 'FAILED');
  return ['postings', 'applications', `qa/${waiting.application.id}`].map((part) => ({
    path: `/v1/ai-apply/${part}`,
  }));
}

test('records what this version stores', async () => {
  const folder = `test/upgrades/releases/${JSON.parse(readFileSync('package.json', 'utf8')).version}`;
  // Fails if it exists: what a release has recorded never changes.
  mkdirSync('test/upgrades/releases', { recursive: true });
  mkdirSync(folder);

  const receiver = await startReceiver(() => (receiver.requests.length === 1 ? 503 : 200));
  const endpoint = await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    events: ['workflow_data_change'],
  });
  const seededAt = Date.now();
  const requests = [
    ...(await syncKombo()),
    ...(await syncAndWriteHarvest(seededAt)),
    ...(await applyToJobs()),
  ];
  const { key } = await api.call('POST', '/v1/keys', { name: 'reader', read_only: true });
  await eventually(async () => (await api.call('GET', `/v1/endpoints/${endpoint.id}`)).backlog === 0);
  await stack.housekeep();
  await stack.stopWorker();

  const reads = [];
  for (const request of [
    ...requests,
    ...['/v1/integrations', '/v1/endpoints', `/v1/endpoints/${endpoint.id}/attempts`, '/v4/changes'].map(
      (path) => ({ path }),
    ),
  ]) {
    // Kadoa's envelope tells the time of the request.
    const { timestamp, ...answer } = await api.call('GET', request.path, undefined, request.headers);
    reads.push({ ...request, answer });
  }
  const histories = [];
  for await (const { workflowId, runId, type } of stack.temporal.workflow.list())
    histories.push({
      workflowId,
      type,
      history: JSON.parse(
        historyToJSON(await stack.history(workflowId, runId)).replaceAll(hostname(), 'host'),
      ),
    });

  const save = (name, text) => writeFileSync(`${folder}/${name}.gz`, gzipSync(text));
  save('dump.sql', await dumpDatabase(stack.query));
  save('reads.json', JSON.stringify({ key, seededAt, reads }));
  save('histories.json', JSON.stringify(histories));
  writeFileSync(
    `${folder}/counts.json`,
    `${JSON.stringify({ histories: histories.length, reads: reads.length })}\n`,
  );
}, 300_000);
