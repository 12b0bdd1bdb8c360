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
  const workflow = stack.temporal.workflow.getHandle(`integration:${id}`);
  await workflow.signal('dataChanged', { changed: [model] });
  await workflow.executeUpdate('syncAndWait', { args: [{ full: true }] });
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

async function useUnifiedApi() {
  const { id, headers, unified } = await providers.connect('lever', { omit_fields: ['phones'] });
  const [candidate] = await unified('ats/candidates');
  await api.call('POST', `/v1/ats/candidates/${candidate.id}/tags`, { tag: { name: 'Recorded' } }, headers);
  await api.sync(id);
  await api.call('POST', '/v1/keys', { name: 'scoped', scopes: ['read'], integrations: [id] });
  await api.call('POST', '/v1/connect/create-link', { end_user_organization_name: 'Acme' });

  const settings = { mapping: { list: 'hris_employees', fields: { last_name: 'Surname' } } };
  await api.call('POST', '/v1/integrations', { id: 'staff', provider: 'feed', key_fields: ['id'], settings });
  await api.call('PUT', '/v1/integrations/staff/file', 'id,Surname\n1,Example\n', {
    'content-type': 'text/csv',
  });
  await api.reaches('staff', 'IDLE');
  return [
    { path: '/v1/ats/candidates', headers },
    { path: '/v1/hris/employees', headers: { 'x-integration-id': 'staff' } },
    ...[`/v1/integrations/${id}/writes`, '/v4/changes?view=unified', '/v1/actions'].map((path) => ({ path })),
  ];
}

async function applyToJobs() {
  const { posting } = await apply.addJob();
  await api.call('PATCH', `/v1/ai-apply/postings/${posting.id}/corrections`, {
    questions: { first_name: { label: 'Given name' } },
  });
  await apply.endsAs(await apply.to(posting), 'SUBMITTED');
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
    ...(await useUnifiedApi()),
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
