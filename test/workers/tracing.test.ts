import { beforeAll, expect, test } from '@jest/globals';
import { Worker } from '@temporalio/worker';
import { WORKFLOW_BUNDLE } from '../../workers/worker.js';
import { apiClient } from '../support/api.js';
import { eventually } from '../support/basics.js';
import { startServerProcess, startWorkerProcess } from '../support/command.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack({ worker: false });
const kombo = useKombo(stack);
const MODEL = 'hris_employees';

let collector, receiver, server, api, connected;
const spans = () =>
  collector.requests.flatMap(({ text }) =>
    JSON.parse(text).resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap((scope) => scope.spans)),
  );
const attributeOf = (span, name) =>
  Object.values(span.attributes.find(({ key }) => key === name)?.value ?? {})[0];
/** The names from the trace's root down to the span. */
function pathTo(span) {
  const parent = span.parentSpanId && spans().find(({ spanId }) => spanId === span.parentSpanId);
  return [...(span.parentSpanId ? pathTo(parent) : []), span.name];
}

beforeAll(async () => {
  [collector, receiver] = [await startReceiver(() => ({ status: 200, body: '{}' })), await startReceiver()];
  const env = {
    ...stack.env,
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    OTEL_BSP_SCHEDULE_DELAY: '50',
  };
  await startWorkerProcess({ env });
  server = await startServerProcess({ env });
  api = apiClient(server.url, API_KEY);
  kombo.webhooks.url = `${server.url}/webhooks/kombo`;
  connected = kombo.prepare('HRIS', [MODEL]);
  connected.customer.add(MODEL, {});
  await api.add(connected.body);
  const url = `${receiver.url}/secret-path?token=secret-token`;
  await api.call('POST', '/v1/endpoints', { type: 'webhook', url, events: ['workflow_data_change'] });
});

async function traceOfRename(name) {
  connected.customer.add(MODEL, { last_name: name });
  await connected.customer.sendDataChanged([MODEL]);
  const { headers } = await eventually(
    () => receiver.requests.find(({ text }) => text.includes(name)) ?? null,
  );
  return headers.traceparent.split('-')[1];
}

test('one trace leads from a webhook through the workflow and the provider to the delivery, across two processes', async () => {
  // The second is delivered by an activity that the first one started.
  const traceIds = [await traceOfRename('Lovelace'), await traceOfRename('Hopper')];
  expect(new Set(traceIds).size).toBe(2);
  const toActivity = ['POST /webhooks/:provider', 'SignalWorkflow:wake', 'RunActivity:takeRequests'];
  for (const id of traceIds)
    await eventually(() =>
      expect(
        spans()
          .filter(({ traceId }) => traceId === id)
          .map(pathTo),
      ).toEqual(
        expect.arrayContaining([
          [...toActivity, 'GET'],
          [...toActivity, 'delivery workflow_data_change', 'POST'],
        ]),
      ),
    );
  expect(connected.requests().filter(({ headers }) => headers.traceparent)).toEqual([]);
});

test("a request joins its caller's trace, and a run on a timer has a trace of its own", async () => {
  const traceId = 'a'.repeat(32);
  const headers = { traceparent: `00-${traceId}-${'b'.repeat(16)}-01`, 'x-request-id': 'request-1' };
  const { id } = connected;
  await api.request('PATCH', `/v1/integrations/${id}`, { schedule: { every: '2s' } }, headers);
  const named = (name) => spans().filter((span) => span.name === name);
  await eventually(() => {
    const [request] = named('PATCH /v1/integrations/:id');
    expect([request.traceId, attributeOf(request, 'syncline.request_id')]).toEqual([traceId, 'request-1']);
    expect(named('RunActivity:takeRequests').at(-1).traceId).toBe(traceId);
    expect(named('RunActivity:fetchSlice').filter((span) => !span.parentSpanId).length).toBeGreaterThan(1);
  });
});

test('no span holds a record, a secret or a URL, also when the provider quotes them in an error', async () => {
  kombo.faults.reply({ status: 400, body: 'Lovelace is not valid' }, { times: Infinity });
  expect(await api.sync(connected.id)).toMatchObject({ status: 'FAILED' });
  await api.request('GET', '/v1/hris/employees?name_contains=Hopper', undefined, { baggage: 'name=Hopper' });
  await eventually(() => {
    expect(spans().filter((span) => attributeOf(span, 'error.type') === '400')).not.toEqual([]);
    expect(spans().filter(({ name }) => name === 'GET /v1/hris/employees')).not.toEqual([]);
  });
  const exported = collector.requests.map(({ text }) => text).join();
  for (const secret of ['Lovelace', 'Hopper', 'secret-path', 'secret-token', API_KEY, kombo.apiKey])
    expect(exported).not.toContain(secret);
  expect(new Set(collector.requests.map(({ url }) => url))).toEqual(new Set(['/v1/traces']));
});

test('a traced history replays on a worker without tracing', async () => {
  const history = await stack.history(`integration:${connected.id}`);
  await expect(
    Worker.runReplayHistory({ workflowBundle: WORKFLOW_BUNDLE }, history),
  ).resolves.toBeUndefined();
});

test('a collector that refuses is named in the log, and one that hangs does not keep a server from stopping', async () => {
  collector.answer = () => 401;
  await api.call('GET', '/v1/integrations');
  await server.prints(/OpenTelemetry: .*Unauthorized/);
  collector.answer = () => new Promise(() => {});
  await api.call('GET', '/v1/integrations');
  expect(await server.kill('SIGTERM')).toMatchObject({ code: 0 });
});
