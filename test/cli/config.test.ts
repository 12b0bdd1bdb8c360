import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { parse, stringify } from 'yaml';
import { mayHoldSecret } from '../../server/config/secrets.js';
import { eventually, tempDir, uniqueId } from '../support/basics.js';
import { BIN, runCommand } from '../support/command.js';
import { json, people } from '../support/feeds.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const target = useStack({ env: { SYNCLINE_ENCRYPTION_KEY: 'the-target-has-its-own-key' } });
const source = useStack({ worker: false });
const providers = useProviders(target);
const { api } = target;

const envFor = ({ url }) => ({ SYNCLINE_URL: url, SYNCLINE_API_KEY: API_KEY });
const exported = async (stack) => (await runCommand(['config', 'export'], envFor(stack))).stdout;

function saved(content) {
  const path = join(tempDir(), 'syncline.yaml');
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : stringify(content));
  return path;
}

const apply = (content, flags = ['--yes'], env = {}) =>
  runCommand(['config', 'apply', saved(content), ...flags], { ...envFor(target), ...env });
const endpointsNamed = async (name) => (await api.all('/v1/endpoints')).filter(({ label }) => label === name);
const actionCount = async () => (await api.all('/v1/actions')).length;
const NO_CHANGES = { code: 0, stdout: expect.stringMatching(/No changes\.\n$/) };

test('settings move to another installation, without their secrets', async () => {
  const receiver = await startReceiver(({ url }) => (url.startsWith('/staff') ? json(people(3)) : 200));
  const secret = `whsec_${Buffer.from('PLANTED'.repeat(5)).toString('base64')}`;
  const monitor = { fields: [{ fieldName: 'name' }], channels: [{ token: 'PLANTED-channel' }] };
  const variables = {
    INTEGRATION_STAFF__URL: `${receiver.url}/staff?token=PLANTED-feed`,
    INTEGRATION_STAFF__HEADERS_X_KEY: 'PLANTED-feed-header',
    ENDPOINT_ALERTS__URL: `${receiver.url}/services/planted`,
    ENDPOINT_CRM__URL: `${receiver.url}/catch/PLANTED7f3a9c`,
    ENDPOINT_CRM__AUTH_TOKEN: 'PLANTED-bearer',
    ENDPOINT_CRM__SECRET: secret,
    ENDPOINT_MAIL__SMTP_URL: `smtp://user:PLANTED-smtp@127.0.0.1:${receiver.port}`,
  };
  const post = (path, body) => source.api.call('POST', `/v1/${path}`, body);
  await post('scope-configs', { id: 'basic', name: 'Größe: no', keep_fields: { hris_absences: [] } });
  await post('integrations', {
    id: 'staff',
    provider: 'feed',
    label: '007',
    settings: { url: variables.INTEGRATION_STAFF__URL },
    credentials: { headers: { 'x-key': variables.INTEGRATION_STAFF__HEADERS_X_KEY } },
    key_fields: ['id'],
    scope_config_id: 'basic',
    monitor,
  });
  await post('integrations', { id: 'uploads', provider: 'feed', paused: true });
  await post('endpoints', {
    type: 'slack',
    label: 'alerts',
    url: variables.ENDPOINT_ALERTS__URL,
    events: ['fields_emptied'],
  });
  await post('endpoints', {
    type: 'webhook',
    label: 'crm',
    url: variables.ENDPOINT_CRM__URL,
    auth: { type: 'bearer', token: variables.ENDPOINT_CRM__AUTH_TOKEN },
    secret,
    integrations: ['staff'],
    monitor,
  });
  await post('endpoints', { type: 'webhook', url: `${receiver.url}/hooks/v2`, concurrency: 4 });
  const mail = await post('endpoints', {
    type: 'email',
    label: 'mail',
    recipients: ['ops@example.com'],
    from: 'syncline@example.com',
    smtp_url: variables.ENDPOINT_MAIL__SMTP_URL,
  });
  await source.api.call('PATCH', `/v1/endpoints/${mail.id}`, { enabled: false });

  const file = await exported(source);
  expect(file).not.toMatch(/planted|whsec_/i);

  const withoutSecrets = await apply(file);
  expect(withoutSecrets.code).toBe(2);
  expect(withoutSecrets.stdout).toMatch('! endpoint "alerts" is skipped. Set ENDPOINT_ALERTS__URL.');
  expect(withoutSecrets.stdout).toMatch(/! integration "staff" is skipped. Set .*, or connect it here first/);
  expect(withoutSecrets.stdout).toMatch('syncline endpoints rotate-secret');
  expect(withoutSecrets.stdout).not.toMatch('whsec_');
  expect(await api.all('/v1/integrations')).toMatchObject([{ id: 'uploads', paused: true }]);

  const withSecrets = await apply(file, ['--yes'], variables);
  expect(withSecrets).toMatchObject({ code: 0, stderr: '' });
  expect(withSecrets.stdout).toMatch('4 to add, 0 to change');
  expect(withSecrets.stdout).not.toMatch(/planted|whsec_/i);
  expect(await exported(target)).toBe(file);
  await eventually(async () => (await api.records('staff', 'rows')).length === 3);
  expect(receiver.requests.find(({ url }) => url.startsWith('/staff'))).toMatchObject({
    url: '/staff?token=PLANTED-feed',
    headers: { 'x-key': 'PLANTED-feed-header' },
  });

  await api.call('POST', '/v1/integrations/staff/pause');
  await api.call('POST', '/v1/integrations/uploads/resume');
  const actions = await actionCount();
  expect(await apply(file, ['--yes'], variables)).toMatchObject(NO_CHANGES);
  expect(await apply(file)).toMatchObject(NO_CHANGES);
  expect(await actionCount()).toBe(actions);

  const rotated = await apply(file, ['--yes', '--json'], { ENDPOINT_CRM__AUTH_TOKEN: 'PLANTED-new' });
  expect(rotated.stdout).not.toMatch(/planted/i);
  expect(JSON.parse(rotated.stdout).steps).toMatchObject([
    { name: 'crm', changes: [{ path: ['auth', 'token'] }] },
  ]);
  await api.call('POST', `/v1/endpoints/${(await endpointsNamed('crm'))[0].id}/test`, {});
  expect(receiver.requests.findLast(({ url }) => url.startsWith('/catch')).headers.authorization).toBe(
    'Bearer PLANTED-new',
  );
});

test("the manual's file applies, and leaves out what has no credentials here", async () => {
  const manual = readFileSync(new URL('../../docs/settings-as-code.md', import.meta.url), 'utf8');
  const file = parse(/```yaml\n(.*?)```/s.exec(manual)[1]);
  file.integrations.globex = { provider: 'bamboohr', settings: { subdomain: 'globex' } };
  // A dry run, since the integration would call its provider.
  const { code, stdout } = await apply(file, ['--dry-run', '--yes'], {
    ACME_API_KEY: 'key',
    SLACK_URL: `${target.url}/x`,
  });
  expect([code, stdout]).toEqual([2, expect.stringMatching(/\+ integration "acme"/)]);
  expect(stdout).toMatch('integration "globex" is skipped. It has no credentials here.');
  expect((await api.request('GET', '/v1/integrations/acme')).status).toBe(404);
});

describe('a change that erases', () => {
  const scopeKeeping = (...fields) => ({ name: 'Scope', keep_fields: { hris_employees: fields } });

  test('says so, also of integrations that the file does not name, and a widening does not', async () => {
    const [scope, other] = [uniqueId(), uniqueId()];
    await apply({ scope_configs: { [scope]: scopeKeeping('first_name', 'work_email') } });
    const [stays, leaves] = [await providers.connect('bamboohr'), await providers.connect('bamboohr')];
    for (const { id } of [stays, leaves])
      await api.call('PATCH', `/v1/integrations/${id}`, { scope_config_id: scope });
    const emails = async ({ unified }) =>
      (await unified('hris/employees')).filter(({ work_email }) => work_email);

    const wider = await apply(
      { scope_configs: { [scope]: scopeKeeping('first_name', 'work_email', 'last_name') } },
      ['--dry-run'],
    );
    expect(wider.stdout).toMatch('keep_fields.hris_employees: +"last_name"');
    expect(wider.stdout).not.toMatch(/erases/i);

    const { stdout } = await apply({
      scope_configs: {
        [scope]: scopeKeeping('first_name'),
        [other]: scopeKeeping('first_name', 'work_email'),
      },
      integrations: { [leaves.id]: { scope_config_id: other } },
    });
    expect(stdout).toMatch(`-"work_email"\n    ERASES from ${stays.id}: the fields that are no longer kept`);
    expect(stdout.indexOf(`Changed integration "${leaves.id}"`)).toBeLessThan(
      stdout.indexOf('Changed scope config'),
    );
    await eventually(async () => (await emails(stays)).length === 0);
    expect(await emails(leaves)).not.toEqual([]);
  });

  test('is told for an empty list, an omission and a filter, and a dry run calls no new address', async () => {
    const { id } = await providers.connect('bamboohr');
    const elsewhere = await startReceiver();
    const filter = { conditions: [{ field: 'employment_status', operator: 'IN', value: ['ACTIVE'] }] };
    for (const [change, erased] of [
      [{ keep_fields: { hris_employees: [] } }, 'the fields that are no longer kept'],
      [{ omit_fields: ['work_email'] }, 'the newly omitted fields'],
      [{ employee_filter: filter, settings: { base_url: elsewhere.url } }, 'the people outside'],
    ])
      expect((await apply({ integrations: { [id]: change } }, ['--dry-run'])).stdout).toMatch(
        `ERASES from ${id}: ${erased}`,
      );
    expect(await api.show(id)).toMatchObject({ omit_fields: [], employee_filter: null });
    expect(elsewhere.requests).toEqual([]);
  });
});

describe('apply', () => {
  const hook = (settings = {}) => ({
    type: 'webhook',
    url: `${target.url}/hooks`,
    events: ['fields_emptied'],
    ...settings,
  });

  /** Runs it on a terminal, up to its question. */
  async function asked(content, flags = '') {
    const command = `'${process.execPath}' '${BIN}' config apply '${saved(content)}' ${flags}`;
    const args =
      process.platform === 'darwin'
        ? ['-q', '/dev/null', 'sh', '-c', command]
        : ['-qec', command, '/dev/null'];
    const child = spawn('script', args, {
      env: { PATH: process.env.PATH, NO_COLOR: '1', ...envFor(target) },
    });
    let shown = '';
    child.stdout.on('data', (text) => (shown += text));
    await eventually(() => shown.includes('[y/N]'));
    return async (answer) => {
      child.stdin.write(`${answer}\n`);
      const [code] = await once(child, 'close');
      return { code, shown };
    };
  }

  test('changes nothing unless it is confirmed', async () => {
    const name = uniqueId();
    const file = { endpoints: { [name]: hook() } };
    expect(await apply(file, [])).toMatchObject({ code: 1, stderr: expect.stringMatching(/add --yes/) });
    expect((await (await asked(file))('')).code).toBe(1);
    expect(await endpointsNamed(name)).toEqual([]);
    expect(await (await asked(file))('y')).toEqual({
      code: 0,
      shown: expect.stringMatching(/shown only now: whsec_/),
    });
    expect(await endpointsNamed(name)).toHaveLength(1);
  });

  /** Runs it through a relay. `meddle` gets each request that changes something, and a function that passes it on. */
  async function applyThrough(content, meddle) {
    const relay = await startReceiver(async ({ method, url, text }) => {
      const pass = async () => {
        const answer = await api.request(method, url, text ? JSON.parse(text) : undefined);
        return { status: answer.status, body: answer.text };
      };
      return url.startsWith('/v1/config/') ? pass() : meddle(method, pass);
    });
    return apply(content, ['--yes'], envFor(relay));
  }

  test('erases from no integration that took up the scope config after the difference was shown', async () => {
    const [scope, id] = [uniqueId(), uniqueId()];
    await api.call('POST', '/v1/scope-configs', { id: scope, name: 'Wide' });
    const answer = await asked({ scope_configs: { [scope]: { omit_fields: ['work_email'] } } });
    await api.call('POST', '/v1/integrations', { id, provider: 'feed', scope_config_id: scope });
    expect(await answer('y')).toEqual({
      code: 1,
      shown: expect.stringMatching(/Nothing was changed: someone/),
    });
    expect((await api.call('GET', `/v1/scope-configs/${scope}`)).omit_fields).toEqual([]);
  });

  test("removes no endpoint that was given the file's name after the difference was shown", async () => {
    const name = uniqueId();
    const { id } = await api.call('POST', '/v1/endpoints', hook({ label: uniqueId() }));
    const answer = await asked({ endpoints: { [name]: hook() } }, '--prune');
    await api.call('PATCH', `/v1/endpoints/${id}`, { label: name });
    expect((await answer('y')).code).toBe(1);
    expect(await endpointsNamed(name)).toMatchObject([{ id }]);
  });

  test('leaves one endpoint where two people add it at once', async () => {
    const name = uniqueId();
    const file = { endpoints: { [name]: hook() } };
    const slower = await applyThrough(file, async (method, pass) => {
      if (method === 'POST') await apply(file);
      return pass();
    });
    expect(slower).toMatchObject({ code: 1, stderr: expect.stringMatching(/Someone else has added it/) });
    expect(await endpointsNamed(name)).toHaveLength(1);
  });

  test('says that a change whose answer was lost may have been made, and a second run does not double it', async () => {
    const file = { endpoints: { [uniqueId()]: hook() } };
    const lost = await applyThrough(file, (_, pass) => pass().then(() => ({ status: 504, body: '<html>' })));
    expect(lost.stderr).toMatch(/0 of 1 changes were made.*may have been made too/);
    expect(await apply(file)).toMatchObject(NO_CHANGES);
  });

  test("prints no variable's value, also where the server quotes it", async () => {
    const file = { integrations: { quoted: { provider: 'feed', models: [{ $env: 'MODEL' }] } } };
    const { stderr } = await apply(file, ['--yes'], { MODEL: 'PLANTED' });
    expect(stderr).toMatch('has no model "$MODEL"');
  });

  test("takes no other tool's placeholder for a secret, and names no variable that the file lacks", async () => {
    const name = uniqueId();
    await api.call('POST', '/v1/endpoints', hook({ label: name, auth: { type: 'bearer', token: 'old' } }));
    const withToken = (token) => apply({ endpoints: { [name]: { auth: { type: 'bearer', token } } } });
    for (const token of ['${TOKEN}', '$CRM_TOKEN', '${{ secrets.TOKEN }}'])
      expect((await withToken(token)).stderr).toMatch(`auth: ${token} is not filled in`);
    expect((await withToken('pa$$word')).stdout).toMatch('auth.token: (secret) → (secret)');
  });

  test('stops at an entry that is edited while it runs, and a second run finishes', async () => {
    const [first, second, third] = [uniqueId(), uniqueId(), uniqueId()];
    const { id } = await api.call('POST', '/v1/endpoints', hook({ label: second }));
    const file = { endpoints: { [first]: hook(), [second]: { concurrency: 2 }, [third]: hook() } };
    const stopped = await applyThrough(file, async (method, pass) => {
      if (method === 'POST')
        await api.call('PATCH', `/v1/endpoints/${id}`, { concurrency: 9, notice_days: 3 });
      return pass();
    });
    expect(stopped).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Someone else has changed.*1 of 3 changes were made/s),
    });
    expect(await endpointsNamed(third)).toEqual([]);
    expect((await apply(file)).stdout).toMatch(/concurrency: 9 → 2.*1 to add, 1 to change/s);
    expect(await endpointsNamed(first)).toHaveLength(1);
    expect(await endpointsNamed(second)).toMatchObject([{ concurrency: 2, notice_days: 3 }]);
  });

  test('names every bad entry, and then changes nothing', async () => {
    const actions = await actionCount();
    const { code, stderr } = await apply({
      scope_configs: {
        fine: { name: 'Fine' },
        typo: { name: 'Typo', keep_fields: { hris_employees: ['frist_name'] } },
      },
      integrations: {
        orphan: { provider: 'feed', scope_config_id: 'none' },
        slow: { provider: 'feed', schedule: { every: 'day' } },
      },
      endpoints: {
        fine: hook(),
        blocked: hook({ url: 'http://127.0.0.2/' }),
        odd: hook({ url: { $env: 'a b' } }),
      },
    });
    expect(code).toBe(1);
    for (const fault of [
      /"typo": .*first_name/,
      /"orphan": No scope config/,
      /"slow": schedule.every/,
      /"blocked": url: /,
      /"odd": Give \$env/,
    ])
      expect(stderr).toMatch(fault);
    expect(await actionCount()).toBe(actions);
  });

  test('finds an endpoint without a label again after its URL changes', async () => {
    const url = `${target.url}/first`;
    const { id } = await api.call('POST', '/v1/endpoints', hook({ url }));
    const file = { endpoints: { [url]: hook({ url: `${target.url}/second` }) } };
    expect((await apply(file)).stdout).toMatch('0 to add, 1 to change');
    expect(await apply(file)).toMatchObject(NO_CHANGES);
    expect((await api.call('GET', `/v1/endpoints/${id}`)).destination).toBe(`${target.url}/second`);
  });

  test("undoes no operator's pause, also where it changes that entry", async () => {
    const id = uniqueId();
    const fileWith = (label, concurrency) => ({
      integrations: { [id]: { provider: 'feed', label, paused: false } },
      endpoints: { [id]: hook({ concurrency, enabled: true }) },
    });
    expect((await apply(fileWith('Before', 2))).code).toBe(0);
    const [endpoint] = await endpointsNamed(id);
    await api.call('POST', `/v1/integrations/${id}/pause`);
    await api.call('PATCH', `/v1/endpoints/${endpoint.id}`, { enabled: false });

    expect((await apply(fileWith('After', 3))).code).toBe(0);
    expect(await api.show(id)).toMatchObject({ label: 'After', paused: true });
    expect(await endpointsNamed(id)).toMatchObject([{ concurrency: 3, state: 'DISABLED' }]);
    await api.call('DELETE', `/v1/endpoints/${endpoint.id}`);
  });

  test('refuses two endpoints of one name', async () => {
    const twin = hook({ label: 'twin' });
    const twins = [
      await api.call('POST', '/v1/endpoints', twin),
      await api.call('POST', '/v1/endpoints', twin),
    ];
    expect((await apply({ endpoints: { twin: { concurrency: 2 } } })).stderr).toMatch('both go by "twin"');
    expect(await runCommand(['config', 'export'], envFor(target))).toMatchObject({ code: 1, stdout: '' });
    for (const { id } of twins) await api.call('DELETE', `/v1/endpoints/${id}`);
  });

  test('removes only with --prune, and never an integration or a scope config in use', async () => {
    const [used, unused, id, name] = [uniqueId(), uniqueId(), uniqueId(), uniqueId()];
    await apply({
      scope_configs: { [used]: { name: 'Used' }, [unused]: { name: 'Unused' } },
      integrations: { [id]: { provider: 'feed', scope_config_id: used } },
      endpoints: { [name]: hook() },
    });
    const empty = { scope_configs: {}, integrations: {}, endpoints: {} };
    expect((await apply(empty)).stdout).toMatch(`? endpoint "${name}" is not in the file, and stays.`);
    expect(await apply({ integrations: {} }, ['--yes', '--prune'])).toMatchObject(NO_CHANGES);
    await apply({ endpoints: { renamed: hook({ url: { $env: 'UNSET' } }) } }, ['--yes', '--prune']);
    expect(await endpointsNamed(name)).toHaveLength(1);
    expect((await apply(empty, ['--yes', '--prune'])).code).toBe(0);
    expect(await api.all('/v1/endpoints')).toEqual([]);
    const scopes = (await api.all('/v1/scope-configs')).map((scope) => scope.id);
    expect([scopes.includes(used), scopes.includes(unused), (await api.show(id)).id]).toEqual([
      true,
      false,
      id,
    ]);
  });

  test('waits out a busy server', async () => {
    const busy = await startReceiver(() =>
      busy.requests.length === 1
        ? { status: 429, ...json({}, { 'retry-after': '1' }) }
        : json({ data: { results: [], next: null } }),
    );
    expect(await apply({ endpoints: {} }, [], envFor(busy))).toMatchObject(NO_CHANGES);
  });
});

describe('a file', () => {
  const text = 'scope_configs:\n  saved:\n    name: Größe\n';

  test('reads the same however it was saved', async () => {
    await apply(text);
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    for (const content of [
      windows,
      `# Ours\n---\n${text.replace('saved:', 'saved: # the usual')}\n...\n`,
      Buffer.from(windows, 'utf16le'),
      Buffer.from(windows, 'utf16le').swap16(),
      JSON.stringify(parse(text), null, '\t'),
    ])
      expect(await apply(content)).toMatchObject(NO_CHANGES);
  });

  test.each([
    ['is empty', '', /It has none of scope_configs/],
    ['is in Latin-1', Buffer.from(text, 'latin1'), /Save it as UTF-8/],
    ['has a misspelt section', 'endpionts: {}', /no setting "endpionts". Did you mean endpoints\?/],
    ['has a misspelt key', `${text}    keep_feilds: {}`, /scope_configs.saved: .*Did you mean keep_fields\?/],
    ['has a key twice', `${text}    name: Other`, /Line 4: Map keys must be unique/],
    [
      'has an id that YAML would take for a number',
      `${text}    omit_fields: [007]`,
      /Line 4: 007 .*Put it in quotes/,
    ],
    ['has two documents', `${text}---\n${text}`, /Line 4: A second document/],
    ['is JSON with a // comment', '{\n  // Ours\n  "endpoints": {}\n}', /Line 2: Begin a comment with #/],
    ['is of a later release', 'version: 2', /reads version 1/],
  ])('that %s is refused', async (_, content, message) => {
    expect(await apply(content)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });
});

test('a URL is taken for plain only if its path is words', () => {
  const plain = ['https://a.test/hooks/v2/new-hires', 'sftp://hr@a.test/Exports/staff_*.csv', 'no url'];
  const secret = [
    'https://a.test/hooks/catch/1234567/ab3x9k/',
    'https://a.test/feed?key=word',
    'https://a.test/9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d',
    'https://a.test/d/xKqPzLmw/pub',
    'https://token@a.test/',
    'sftp://hr:word@a.test/',
  ];
  expect([...plain, ...secret].filter(mayHoldSecret)).toEqual(secret);
});

test('integrations whose ids look alike get variables of their own', async () => {
  const ids = ['a-b', 'a.b', 'a_b', 'A-B'];
  for (const id of ids)
    await source.api.call('POST', '/v1/integrations', {
      id,
      provider: 'feed',
      credentials: { headers: { key: id } },
    });
  const { integrations } = parse(await exported(source));
  expect(new Set(ids.map((id) => integrations[id].credentials.headers.key.$env)).size).toBe(4);
});
