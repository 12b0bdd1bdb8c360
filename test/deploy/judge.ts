/** The Helm chart, the alerts and the dashboard. Needs root, and helm, prometheus, promtool and certutil on PATH. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { parse, parseAllDocuments } from 'yaml';
import { SEND_LIMIT_MS } from '../../activities/sends/send-once.js';
import { startCareersSandbox } from '../../sandbox/careers/index.js';
import { reservePort } from '../../workers/local/ports.js';
import { QUEUES } from '../../workers/queues.js';
import { loopbackGuard, startDrivers } from '../forms/helpers.js';
import { issueCertificate, listen, startForwardProxy, WITHOUT_DNS } from '../network/support.js';
import { apiClient } from '../support/api.js';
import { createDatabase, eventually, tempDir } from '../support/basics.js';
import { connectFeed, json, people } from '../support/feeds.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';
import { pods, startPod } from './pods.js';

const CHART = 'deploy/helm/syncline';
const LEAST = {
  image: { repository: 'syncline' },
  existingSecret: 'keys',
  temporal: { address: 'temporal:7233' },
};
const EVERYTHING = {
  ...LEAST,
  caBundle: { configMap: 'company' },
  ingress: { enabled: true, host: 'sync.example.com', tlsSecret: 'tls' },
  monitoring: { enabled: true, dashboard: true, keySecret: { name: 'prometheus' }, labels: { release: 'p' } },
};
const alerts = parse(readFileSync(`${CHART}/monitoring/alerts.yaml`, 'utf8'));
const { rules } = alerts.groups[0];
const dashboard = JSON.parse(readFileSync(`${CHART}/monitoring/dashboard.json`, 'utf8'));

function helm(args, values) {
  const input = JSON.stringify(values);
  return execFileSync('helm', [...args, CHART, '--values', '-'], { input, encoding: 'utf8', stdio: 'pipe' });
}

function render(values) {
  const all = parseAllDocuments(helm(['template', 'acme'], values)).map((document) => document.toJS());
  return (kind, part) => all.find((it) => it.kind === kind && it.metadata.name === `acme-syncline-${part}`);
}

test('the chart passes a strict lint, and carries the alerts and the dashboard unchanged', () => {
  for (const values of [LEAST, EVERYTHING])
    expect(helm(['lint', '--strict'], values)).toContain('0 chart(s) failed');
  const env = {
    SYNCLINE_HISTORY_LIMIT: 2_000_000,
    SYNCLINE_ACCESS_LOG: false,
    SYNCLINE_SMTP_FROM: 'Syncline <sync@example.com>',
    SYNCLINE_OIDC_GROUPS: '{"ops@example.com": ["admin"]}',
    DATABASE_DIRECT_URL: 'postgres://me@db:5432/x',
  };
  const find = render({ ...EVERYTHING, env });
  expect(find('PrometheusRule', 'alerts').spec).toEqual(alerts);
  expect(JSON.parse(find('ConfigMap', 'dashboard').data['syncline.json'])).toEqual(dashboard);
  expect(find('Job', 'migrate').metadata.annotations['helm.sh/hook']).toBe('pre-install,pre-upgrade');
  const { metadata, spec } = find('Deployment', 'server').spec.template;
  expect(find('Service', 'server').spec.selector).toEqual(metadata.labels);
  for (const [name, value] of Object.entries(env))
    expect(spec.containers[0].env).toContainEqual({ name, value: String(value) });
});

test.each([
  [{ existingSecret: '' }, /Set existingSecret/],
  [{ temporal: {} }, /Set temporal.address/],
  [{ image: {} }, /Set image.repository/],
  [{ env: { KOMBO_API_KEY: 'k' } }, /env.KOMBO_API_KEY holds a secret.*Secret keys/],
  [{ env: { HTTPS_PROXY: 'http://me:word@proxy:3128' } }, /env.HTTPS_PROXY holds a secret/],
  [{ env: { https_proxy: 'me:word@proxy:3128' } }, /env.https_proxy holds a secret/],
  [{ env: { DATABASE_DIRECT_URL: 'postgres://db/x?user=me&password=word' } }, /holds a secret/],
  [{ env: { PGPASSWORD: 'word' } }, /holds a secret/],
  [{ env: { OTEL_EXPORTER_OTLP_TRACES_HEADERS: 'authorization=word' } }, /holds a secret/],
  [{ env: { TEMPORAL_NAMESPACE: 'production' } }, /env.TEMPORAL_NAMESPACE would have no effect/],
  [{ worker: { replica: 3 } }, /replica/],
  [{ monitoring: { enabled: true } }, /Set monitoring.keySecret.name/],
])('the values %j are refused', (mistake, message) => {
  expect(() => render({ ...LEAST, ...mistake })).toThrow(message);
});

test('promtool accepts each alert, which has a test that fires it and a remedy in the manual', () => {
  const { status, stdout, stderr } = spawnSync('promtool', ['test', 'rules', 'test/deploy/alerts.yaml'], {
    encoding: 'utf8',
  });
  expect([status, stdout + stderr]).toEqual([0, expect.stringContaining('SUCCESS')]);
  const names = rules.map(({ alert }) => alert);
  const cases = parse(readFileSync('test/deploy/alerts.yaml', 'utf8')).tests.flatMap(
    (it) => it.alert_rule_test,
  );
  expect(cases.filter((it) => it.exp_alerts).map((it) => it.alertname)).toEqual(names);
  expect(readFileSync('docs/alerts.md', 'utf8').match(/(?<=^\| `)Syncline\w+/gm)).toEqual(names);
});

describe('the rendered pods, behind a proxy and with a private CA', () => {
  const stack = useStack({ worker: false });
  const certificate = issueCertificate('DNS:jobs.test');
  let find, server, worker, browser, api, proxy, careers, prometheus;

  /** A posting's URL behind TLS from the private CA. */
  async function privatePosting() {
    const posting = careers.addPosting('plain');
    const front = createServer(certificate, (incoming, outgoing) => {
      const { method, headers, url } = incoming;
      const answered = (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
      incoming.pipe(request(careers.url + url, { method, headers, agent: false }, answered));
    });
    return `https://jobs.test:${await listen(front)}${new URL(posting.url).pathname}`;
  }

  beforeAll(async () => {
    [proxy, careers] = await Promise.all([startForwardProxy(), startCareersSandbox()]);
    const { TEMPORAL_ADDRESS: address, TEMPORAL_NAMESPACE: namespace, SYNCLINE_ENCRYPTION_KEY } = stack.env;
    const env = { SYNCLINE_ALLOW_HOSTS: '127.0.0.1/32', NODE_OPTIONS: WITHOUT_DNS };
    find = render({ ...EVERYTHING, temporal: { address, namespace }, env });
    const DATABASE_URL = await createDatabase({ template: 'template0' });
    const cluster = {
      secrets: {
        keys: { DATABASE_URL, SYNCLINE_API_KEY: API_KEY, SYNCLINE_ENCRYPTION_KEY, HTTPS_PROXY: proxy.url },
      },
      configMaps: { company: { 'ca.pem': certificate.caFile } },
    };
    const hook = startPod(find('Job', 'migrate'), cluster);
    expect([await hook.ended, hook.log]).toEqual([0, expect.stringMatching(/^Applied/)]);
    [server, worker, browser] = ['server', 'worker', 'browser'].map((part) =>
      startPod(find('Deployment', part), cluster),
    );
    api = apiClient(`http://${server.address('http')}`, API_KEY);
  });
  afterAll(async () => {
    for (const child of [prometheus, ...pods.map((pod) => pod.child)]) child?.kill('SIGKILL');
    await careers?.close();
  });

  test('pass their probes, without root, and can write only to /tmp', async () => {
    for (const pod of [server, worker, browser]) {
      for (const kind of ['startupProbe', 'readinessProbe', 'livenessProbe'])
        await eventually(async () => expect(await pod.probe(kind)).toBe(200));
      const read = (file) => readFileSync(`/proc/${pod.child.pid}/${file}`, 'utf8');
      expect(read('status')).toMatch(/^Uid:\t1000\t[^]*^CapEff:\t0+$/m);
      const writable = read('mounts').match(/(?<= )\/(?!dev|proc)\S*(?= \S+ rw)/g);
      expect(writable).toEqual(['/tmp']);
      expect(pod.spec.containers[0]).toMatchObject({
        securityContext: { readOnlyRootFilesystem: true, allowPrivilegeEscalation: false },
        resources: { limits: { memory: expect.any(String) } },
      });
    }
  });

  test('serve every queue, and only the browser worker that of forms', async () => {
    const queuesOf = async (pod) => {
      const metrics = await (await fetch(`http://${pod.address('metrics')}/metrics`)).text();
      return new Set(metrics.match(/(?<=^temporal_worker_task_slots_available.*task_queue=")[^"]+/gm));
    };
    const { forms, ...others } = QUEUES;
    await eventually(async () => expect(await queuesOf(worker)).toEqual(new Set(Object.values(others))));
    await eventually(async () => expect(await queuesOf(browser)).toEqual(new Set([forms])));
  });

  test('read a form in Chromium, which without the CA names the remedy', async () => {
    const url = await privatePosting();
    const untrusting = startDrivers({ guard: loopbackGuard({ 'jobs.test': '127.0.0.1' }) });
    const { reason } = await untrusting.parse(url).finally(untrusting.close);
    expect(reason).toMatch(/not trusted.*NODE_EXTRA_CA_CERTS.*certutil/);

    const site = await api.call('POST', '/v1/ai-apply/career-sites', { label: 'Acme' });
    const { id } = await api.call('POST', '/v1/ai-apply/postings', { career_site_id: site.id, url });
    await eventually(async () =>
      expect(await api.call('GET', `/v1/ai-apply/postings/${id}`)).toMatchObject({
        availability: 'APPLYABLE',
      }),
    );
    expect(new Set(proxy.asked)).toEqual(new Set([`CONNECT ${new URL(url).host}`]));
  });

  test('give a real Prometheus data for every panel, and for every selector of an alert', async () => {
    const { key } = await api.call('POST', '/v1/keys', { name: 'prometheus', scopes: ['metrics'] });
    const jobs = Object.entries({ server, worker, browser }).map(([part, pod]) => {
      const [{ port, relabelings, authorization }] = find('PodMonitor', part).spec.podMetricsEndpoints;
      return {
        job_name: relabelings[0].replacement,
        static_configs: [{ targets: [pod.address(port)] }],
        authorization: authorization && { credentials: key },
      };
    });
    const [dir, address] = [tempDir(), `127.0.0.1:${await reservePort()}`];
    writeFileSync(
      join(dir, 'prometheus.yml'),
      JSON.stringify({ global: { scrape_interval: '1s' }, scrape_configs: jobs }),
    );
    const args = [
      '--config.file=prometheus.yml',
      '--storage.tsdb.path=data',
      `--web.listen-address=${address}`,
    ];
    prometheus = spawn('prometheus', args, { cwd: dir, env: { PATH: process.env.PATH }, stdio: 'ignore' });

    // Several metrics have a series only while something is wrong.
    const receiver = await startReceiver(({ text }) => (text.includes('workflow_data_change') ? 400 : 200));
    await api.call('POST', '/v1/endpoints', { type: 'webhook', url: receiver.url });
    const feed = await connectFeed({ api }, json(people(100)));
    await feed.serve(json(people(101)));
    await feed.serve(json(people(1)));
    await connectFeed({ api }, { status: 401 });

    const selectors = rules.flatMap(({ expr }) => expr.match(/\b(up|syncline_\w+|temporal_\w+)\b(\{.*?})?/g));
    const panels = dashboard.panels.flatMap(({ targets }) =>
      targets.map(({ expr }) => expr.replaceAll('$__rate_interval', '1m')),
    );
    await eventually(async () => {
      const empty = [];
      for (const query of [...selectors, ...panels]) {
        const answer = await fetch(`http://${address}/api/v1/query?${new URLSearchParams({ query })}`);
        if (!(await answer.json()).data?.result.length) empty.push(query);
      }
      expect(empty).toEqual([]);
    }, 40_000);
  });

  test('stop cleanly, within grace periods that cover the longest shutdown', async () => {
    const [, pause] = server.spec.containers[0].lifecycle.preStop.exec.command;
    expect(server.spec.terminationGracePeriodSeconds).toBeGreaterThan(Number(pause) + 25);
    for (const { spec } of [worker, browser])
      expect(spec.terminationGracePeriodSeconds * 1000).toBeGreaterThan(SEND_LIMIT_MS + 15_000);
    for (const { child } of [server, worker, browser]) child.kill('SIGTERM');
    expect(await Promise.all([server.ended, worker.ended, browser.ended])).toEqual([0, 0, 0]);
  });
});
