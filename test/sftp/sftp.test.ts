import { generateKeyPairSync } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from '@jest/globals';
import { DAY } from '../../core/duration.js';
import { uniqueId } from '../support/basics.js';
import { runCommand } from '../support/command.js';
import { useSearch } from '../support/search.js';
import { encrypted, hostKey, HOUR_AGO, PASSWORD, startSftp } from '../support/sftp.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const search = useSearch(stack);
const { api } = stack;
const staff = (...names) => `id,name\n${names.map((name, at) => `${at + 1},${name}\n`).join('')}`;
const failure = (kind, words) => ({
  status: 'FAILED',
  changed: 0,
  removed: 0,
  error: { kind, reason: expect.stringContaining(words) },
});

async function connect(server, settings = {}, config = {}) {
  const id = uniqueId();
  const run = await api.add({
    id,
    provider: 'feed',
    key_fields: ['id'],
    credentials: { password: PASSWORD },
    settings: {
      url: `sftp://acme@127.0.0.1:${server.port}/out/staff_*`,
      host_key: server.fingerprint,
      ...settings,
    },
    ...config,
  });
  const names = async () => (await api.records(id, 'rows')).map(({ data }) => data.name);
  return { id, run, names, sync: () => api.sync(id) };
}

async function withFile(options = {}) {
  const server = await startSftp(options);
  server.put('staff_20270101.csv', staff('Ann', 'Ben', 'Cem'));
  return server;
}

describe('the newest file', () => {
  test('is chosen by the date in its name, is downloaded once, and is never followed by an older one', async () => {
    const server = await withFile();
    server.put('staff_20261231.csv', staff('Old'), HOUR_AGO + 60_000);
    server.put('staff_20270102.csv.part', staff('Half'));
    server.put('pay_20270103.csv', staff('Other'));
    const { names, sync } = await connect(server);
    expect(await sync()).toMatchObject({ status: 'SUCCEEDED', fetched: 0, warnings: [] });
    server.files.delete('/out/staff_20270101.csv');
    expect(await sync()).toMatchObject({
      status: 'SUCCEEDED',
      fetched: 0,
      warnings: [expect.stringContaining('staff_20261231.csv was passed over')],
    });
    expect([await names(), server.downloads]).toEqual([['Ann', 'Ben', 'Cem'], ['staff_20270101.csv']]);
  });

  test('is chosen by its time where names begin with the month, and is said to be stale', async () => {
    const server = await startSftp();
    server.put('staff_12312026.csv', staff('Old'), Date.now() - 9 * DAY);
    server.put('staff_01012027.csv', staff('New'), Date.now() - 8 * DAY);
    const { run, names, sync } = await connect(server);
    const warnings = [expect.stringMatching(/staff_01012027.csv, is from .* over 3d ago/)];
    expect([await names(), run.warnings, (await sync()).warnings]).toEqual([['New'], warnings, warnings]);
  });

  test.each([
    ['staff_02-01-2027_0915.csv', 'staff_03-01-2027_0815.csv'],
    ['staff_1.2.2027-10.15.30.csv', 'staff_1.3.2027-09.15.30.csv'],
    ['staff_02JAN2027_0915.csv', 'staff_03JAN2027_0815.csv'],
    ['staff_Jan 2 2027_0915.csv', 'staff_Jan 3 2027_0815.csv'],
  ])('is not %s, whose year and time look like a date', async (earlier, later) => {
    const server = await startSftp();
    server.put(earlier, staff('Old'));
    server.put(later, staff('New'), HOUR_AGO + 60_000);
    expect(await (await connect(server)).names()).toEqual(['New']);
  });

  test('is not the mark or the checksum beside it', async () => {
    const server = await withFile();
    for (const ending of ['done', 'md5', 'sha256', 'sig'])
      server.put(`staff_20270101.csv.${ending}`, 'ok', HOUR_AGO + 60_000);
    expect((await connect(server)).run).toMatchObject({ added: 3 });
    server.put('staff_20270101.ready', staff('Ann'));
    const url = `sftp://acme@127.0.0.1:${server.port}/out/*.ready`;
    expect((await connect(server, { url })).run).toMatchObject({ added: 1 });
  });

  test('is not an earlier one that is put back under the same name', async () => {
    const server = await withFile();
    const { names, sync } = await connect(server);
    server.put('staff_20270101.csv', staff('Old', 'Ben', 'Cem'), HOUR_AGO - DAY);
    expect((await sync()).warnings).toEqual([expect.stringContaining('give it the present time')]);
    expect(await names()).toEqual(['Ann', 'Ben', 'Cem']);
  });

  test('is not an older or cut-off one after a change of configuration, until the URL changes', async () => {
    const server = await withFile();
    const { id, names, sync } = await connect(server);
    const update = (change) => api.call('PATCH', `/v1/integrations/${id}`, change);
    server.files.clear();
    server.put('staff_20261231.csv', staff('Old', 'Ben', 'Cem'));
    await update({ omit_fields: ['ssn'] });
    expect(await sync()).toMatchObject(failure('not_ready', 'older than /out/staff_20270101.csv'));
    server.put('staff_20270102.csv', staff('Ann', 'Ben', 'Cem').slice(0, -2));
    await update({ settings: { stale_after: '5d' } });
    expect(await sync()).toMatchObject(failure('bad_response', 'cut off'));
    expect(await names()).toEqual(['Ann', 'Ben', 'Cem']);

    await update({ settings: { url: `sftp://acme@127.0.0.1:${server.port}/out/staff_20261231.csv` } });
    await sync();
    expect(await names()).toEqual(['Old', 'Ben', 'Cem']);
  });

  test('is downloaded again after a day, and by a full sync, though its name, size and time are the same', async () => {
    const server = await withFile();
    const { id, names, sync } = await connect(server);
    async function syncAfter(time) {
      const [{ state }] = await stack.query(
        'select state from syncline.model_states where integration_id = $1',
        [id],
      );
      state.bookmark = JSON.stringify({ ...JSON.parse(state.bookmark), readAt: Date.now() - time });
      await stack.query('update syncline.model_states set state = $2 where integration_id = $1', [id, state]);
      await sync();
      return (await names())[0];
    }
    server.put('staff_20270101.csv', staff('Eva', 'Ben', 'Cem'));
    expect([await syncAfter(DAY - 600_000), await syncAfter(DAY)]).toEqual(['Ann', 'Eva']);
    server.put('staff_20270101.csv', staff('Ida', 'Ben', 'Cem'));
    expect(await sync()).toMatchObject({ fetched: 0 });
    expect(await api.sync(id, { full: true })).toMatchObject({ changed: 1 });
  });

  test.each([
    ['ends as the last did', staff('Eva', 'Ben', 'Cem').trim(), {}],
    ['is packed', gzipSync(staff('Eva', 'Ben', 'Cy').trim()), {}],
    ['is marked', staff('Eva', 'Ben', 'Cy').trim(), { done_suffix: '.done' }],
  ])('may lack the last line break if it %s', async (_name, content, settings) => {
    const server = await withFile();
    server.put('staff_20270101.csv.done', '');
    const { names, sync } = await connect(server, settings);
    server.put('staff_20270102.csv', content);
    server.put('staff_20270102.csv.done', '');
    expect([(await sync()).error, (await names())[0]]).toEqual([null, 'Eva']);
  });

  test('is waited for, and a wrong folder is named', async () => {
    const server = await startSftp();
    expect((await connect(server)).run).toMatchObject(failure('not_ready', 'has no file /out/staff_*'));
    const url = `sftp://acme@127.0.0.1:${server.port}/in/*.csv`;
    expect((await connect(server, { url })).run).toMatchObject(failure('setup', 'has no folder /in'));
  });
});

describe('is not taken for the whole list', () => {
  const NEXT = 'staff_20270102.csv';
  const growing = (server, event) => {
    let content = staff('Ann');
    server.put(NEXT, content);
    server.on[event] = (offset = 0) => offset === 0 && server.put(NEXT, (content += '9,More\n'));
  };

  test.each([
    ['an empty file', (server) => server.put(NEXT, ''), 'bad_response', 'is empty'],
    ['a header alone', (server) => server.put(NEXT, staff()), 'bad_response', 'has no rows'],
    [
      'one cut in its last cell',
      (server) => server.put(NEXT, staff('Ann', 'Ben').slice(0, -2)),
      'bad_response',
      'cut off',
    ],
    [
      'a cut archive',
      (server) => server.put(NEXT, gzipSync(staff('Ann')).subarray(0, 25)),
      'bad_response',
      'cut-off',
    ],
    [
      'one that grows while it is watched',
      (server) => growing(server, 'stat'),
      'not_ready',
      'still being written',
    ],
    [
      'one that grows while it is read',
      (server) => growing(server, 'read'),
      'not_ready',
      'still being written',
    ],
    [
      'a transfer that breaks off',
      (server) => {
        server.put(NEXT, staff('Ann'));
        server.on.read = (offset) => offset > 0 && 'hang up';
      },
      'unavailable',
      'The SFTP server failed',
    ],
  ])('%s', async (_name, drop, kind, words) => {
    const server = await withFile();
    const { names, sync } = await connect(server);
    drop(server);
    expect(await sync()).toMatchObject(failure(kind, words));
    expect(await names()).toEqual(['Ann', 'Ben', 'Cem']);
  });

  test("one that pauses within a settle_time that is set, however far the server's clock is behind", async () => {
    const server = await withFile();
    let firstLook;
    server.on.stat = () => {
      firstLook ??= Date.now();
      if (Date.now() - firstLook > 2500) server.put('staff_20270101.csv', staff('Ann', 'Ben', 'Cem', 'Dan'));
    };
    expect((await connect(server, { settle_time: '3s' })).run).toMatchObject(
      failure('not_ready', 'still being written'),
    );
  });

  test('one without its mark, or with that of an earlier file', async () => {
    const server = await withFile();
    const { run, names, sync } = await connect(server, { done_suffix: '.done' });
    expect(run).toMatchObject(failure('not_ready', 'not yet marked'));
    server.put('staff_20270101.csv.done', '', HOUR_AGO - DAY);
    expect(await sync()).toMatchObject(failure('not_ready', 'not yet marked'));
    server.put('staff_20270101.csv.done', '');
    await sync();
    expect(await names()).toHaveLength(3);
  });
});

describe('the host key', () => {
  test('must be pinned before any credential is sent', async () => {
    const server = await withFile();
    const { run } = await connect(server, { host_key: undefined });
    expect([run, server.signIns]).toMatchObject([
      failure('setup', `not pinned. It shows ${server.fingerprint}`),
      [],
    ]);
  });

  test('stops the feed when it changes, with an event, until the new one is pinned', async () => {
    const first = await withFile();
    const { id, sync } = await connect(first);
    first.close();
    const other = await withFile({ port: first.port });
    expect([await sync(), other.signIns]).toMatchObject([
      failure('setup', `has changed, to ${other.fingerprint}`),
      [],
    ]);
    expect((await api.show(id)).state).toBe('NEEDS_ATTENTION');
    expect(JSON.stringify(await stack.events(id, 'workflow_failed'))).toContain('host key has changed');
    await api.call('PATCH', `/v1/integrations/${id}`, {
      settings: { host_key: `${first.fingerprint}, ${other.fingerprint}` },
    });
    expect(await sync()).toMatchObject({ status: 'SUCCEEDED' });
  });

  test("may be any of the server's", async () => {
    const keys = [hostKey('ec'), hostKey('rsa')];
    expect((await connect(await withFile({ keys }), { host_key: keys[1].fingerprint })).run.added).toBe(3);
  });
});

describe('signing in', () => {
  test('answers a prompt for the password, and names a wrong one', async () => {
    const server = await withFile({ method: 'keyboard-interactive' });
    expect((await connect(server)).run.added).toBe(3);
    expect((await connect(server, {}, { credentials: { password: 'wrong' } })).run).toMatchObject(
      failure('credentials', 'refused'),
    );
    expect((await connect(server, {}, { credentials: { private_key: 'junk' } })).run).toMatchObject(
      failure('setup', 'no SSH private key'),
    );
  });

  test.each([
    ['rsa', undefined],
    ['ec', 'secret words'],
  ])('takes a key of type %s as OpenSSL writes it', async (type, passphrase) => {
    const server = await withFile();
    const key = generateKeyPairSync(type, { namedCurve: 'P-256', modulusLength: 2048 }).privateKey;
    const pem = key.export({ type: 'pkcs8', format: 'pem', cipher: passphrase && 'aes-256-cbc', passphrase });
    const { id, names, sync } = await connect(server, {}, { credentials: { private_key: pem, passphrase } });
    server.authorize((await api.call('POST', `/v1/integrations/${id}/key-pairs/ssh`)).public_key);
    await sync();
    expect(await names()).toHaveLength(3);
  });

  test('uses outdated algorithms only if told to', async () => {
    const server = await withFile({
      algorithms: { kex: ['diffie-hellman-group14-sha1'], cipher: ['aes128-cbc'] },
    });
    expect((await connect(server)).run).toMatchObject(failure('setup', 'outdated encryption'));
    expect((await connect(server, { allow_legacy_ssh: true })).run.added).toBe(3);
  });

  test.each([
    ['sftp://acme:secret@127.0.0.1/a.csv', 'credentials.password'],
    ['sftp://127.0.0.1/a.csv', 'sftp://USER@HOST'],
    ['sftp://acme@127.0.0.1/*/a.csv', 'not its folder'],
  ])('%s is refused', async (url, words) => {
    await expect(connect({}, { url })).rejects.toThrow(words);
  });
});

test('key pairs are made once, open an encrypted export, and nothing omitted or private shows', async () => {
  const server = await startSftp();
  const { id, names, sync } = await connect(server, {}, { credentials: {}, omit_fields: ['ssn'] });
  const publicKey = async (kind) =>
    (await api.call('POST', `/v1/integrations/${id}/key-pairs/${kind}`)).public_key;
  const [ssh, again] = await Promise.all([publicKey('ssh'), publicKey('ssh')]);
  const pgp = await publicKey('pgp');
  const printed = await runCommand(['key-pair', id, '--pgp'], {
    SYNCLINE_URL: stack.url,
    SYNCLINE_API_KEY: stack.env.SYNCLINE_API_KEY,
  });
  expect([again, printed.stdout.trim()]).toEqual([ssh, pgp.trim()]);
  server.authorize(ssh);

  const file = 'id,name,ssn\n1,Ann,planted-ssn\n';
  server.put('staff_20270101.csv.asc', await encrypted(gzipSync(file), pgp, 'armored'));
  await sync();
  expect(await names()).toEqual(['Ann']);

  const altered = await encrypted(file.replace('Ann', 'Eve'), pgp);
  altered[altered.length - 30] ^= 1;
  server.put('staff_20270102.csv.pgp', altered);
  expect(await sync()).toMatchObject(failure('bad_response', 'damaged or cut-off PGP message'));
  expect(await names()).toEqual(['Ann']);
  expect(await search(id, 'planted-ssn')).toEqual({});
  expect(await search(id, 'PRIVATE KEY-')).toEqual({ 'PRIVATE KEY-': ['integrations'] });
  expect(JSON.stringify(await api.show(id))).not.toContain('PRIVATE KEY');

  expect((await connect(server)).run).toMatchObject(failure('bad_response', 'credentials.pgp_private_key'));
});

test('a visitor with a password chooses whom to share, from a count of the whole file', async () => {
  const server = await startSftp();
  const rows = Array.from(
    { length: 2500 },
    (_, at) => `${at},Visitor ${at},${at < 2 ? 'Sales' : 'Legal'},${'x'.repeat(120)}\n`,
  );
  server.put('staff.csv', `Staff no,Name,Department,Note\n${rows.join('')}`);
  const terms = { end_user_organization_name: 'Acme', integration_tool: 'feed', enable_filtering: true };
  const { link, integration_id: id } = await api.call('POST', '/v1/connect/create-link', terms);
  const visit = (method, path, body = undefined) =>
    api.call(method, `/v1/link${path}`, body, {
      authorization: '',
      'x-connect-link': new URL(link).hash.slice(1),
    });
  const entered = {
    host: `127.0.0.1:${server.port}`,
    username: 'acme',
    path: '/out/staff.csv',
    password: PASSWORD,
  };

  await visit('POST', '/sftp/keys');
  const { fingerprint } = await visit('POST', '/sftp', entered);
  const trusted = { ...entered, host_key: fingerprint };
  const choices = { key: ['Staff no'] };
  const { preview } = await visit('POST', '/sftp', { ...trusted, choices });
  await visit('POST', '/sftp', { ...trusted, choices: { ...choices, shown: preview.digest } });
  expect((await visit('PUT', '/setup/options')).census).toMatchObject({ total: 2500, isComplete: true });
  expect([await search(id, 'Visitor \\d'), server.signIns.includes('publickey')]).toEqual([{}, false]);
  // The link cannot point the feed, and its password, at another server.
  await expect(visit('POST', '/sftp', entered)).rejects.toThrow('does not offer that');
  expect((await api.show(id)).key_fields).toEqual(['Staff no']);
});

test('the command takes the URL, shows the fingerprint to pin, and then reads', async () => {
  const server = await withFile();
  const env = { SYNCLINE_URL: stack.url, SYNCLINE_API_KEY: stack.env.SYNCLINE_API_KEY };
  const added = await runCommand(
    ['add', 'feed', `sftp://acme@127.0.0.1:${server.port}/out/staff_*.csv`],
    env,
  );
  expect(added.stdout).toContain(server.fingerprint);
  server.authorize((await runCommand(['key-pair', 'staff'], env)).stdout.trim());
  await runCommand(['update', 'staff', '--setting', `host_key=${server.fingerprint}`], env);
  await api.sync('staff');
  expect(await api.records('staff', 'rows')).toHaveLength(3);
});
