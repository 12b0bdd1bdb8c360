/** Against OpenSSH's own server, and files from GnuPG. `npm run test:openssh` needs sshd, ssh-keygen and gpg on PATH. */
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { reservePort } from '../../workers/local/ports.js';
import { eventually, tempDir, uniqueId } from '../support/basics.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const { api } = stack;
const { changes } = useUnified(stack);
const dir = tempDir();
const at = (name) => join(dir, name);
const run = (program, args, input = '') =>
  execFileSync(program, args, { input, stdio: 'pipe', maxBuffer: 2 ** 28 });
const gpg = (args, input = '') =>
  run(
    'gpg',
    [
      '--homedir',
      at('gnupg'),
      '--batch',
      '--disable-dirmngr',
      '--trust-model',
      'always',
      '--pinentry-mode',
      'loopback',
      ...args,
    ],
    input,
  );
const keygen = (name, type, passphrase = '') =>
  run('ssh-keygen', ['-q', '-t', type, '-N', passphrase, '-f', at(name)]);
let port;
let sshd;

async function startSshd(...hostKeys) {
  const config = [
    `ListenAddress 127.0.0.1:${port}`,
    ...hostKeys.map((name) => `HostKey ${at(name)}`),
    `AuthorizedKeysFile ${at('authorized_keys')}`,
    'AuthenticationMethods publickey',
    'StrictModes no',
    'PidFile none',
    'UseDNS no',
    'DisableForwarding yes',
    'Subsystem sftp internal-sftp',
    `ForceCommand internal-sftp -R -d ${dir}`,
  ];
  writeFileSync(at('sshd_config'), config.join('\n'));
  const program = run('sh', ['-c', 'command -v sshd || echo /usr/sbin/sshd']).toString().trim();
  sshd = spawn(program, ['-D', '-e', '-f', at('sshd_config')]);
  let log = '';
  sshd.stderr.on('data', (text) => (log += text));
  await eventually(() => expect(log).toContain('Server listening'), 20_000);
}

async function stopSshd() {
  sshd.kill();
  await eventually(() => sshd.exitCode !== null || sshd.signalCode !== null);
}

beforeAll(async () => {
  mkdirSync(at('gnupg'), { mode: 0o700 });
  mkdirSync(at('out'));
  keygen('ed25519', 'ed25519');
  keygen('rsa', 'rsa');
  keygen('own', 'ed25519', 'secret words');
  writeFileSync(at('authorized_keys'), readFileSync(at('own.pub')));
  port = await reservePort();
  await startSshd('ed25519', 'rsa');
});
afterAll(async () => {
  run('gpgconf', ['--homedir', at('gnupg'), '--kill', 'all']);
  await stopSshd();
});

const settingsFor = (name) => ({
  url: `sftp://${userInfo().username}@127.0.0.1:${port}/~/out/${name}`,
  host_key: readFileSync(at('rsa.pub'), 'utf8'),
  settle_time: '1s',
});
const staff = (...rows) => `Employee ID,Name,Job title,Hire date\n${rows.join('\n')}\n`;

/** A feed with the user's own SSH key, and a key that GnuPG has made. */
async function addWithOwnKeys(content, algorithms, options, settings = {}) {
  const id = uniqueId();
  const locked = ['--passphrase', 'pgp words'];
  gpg([...locked, '--generate-key'], `${algorithms}\nName-Real: ${id}\n`);
  writeFileSync(at(`out/${id}.gpg`), gpg(['--encrypt', '-r', id, ...options], content));
  const credentials = {
    private_key: readFileSync(at('own'), 'utf8'),
    passphrase: 'secret words',
    pgp_private_key: gpg([...locked, '--armor', '--export-secret-keys', id]).toString(),
    pgp_passphrase: 'pgp words',
  };
  return api.add({
    id,
    provider: 'feed',
    key_fields: ['Employee ID'],
    credentials,
    settings: { ...settingsFor(`${id}.gpg`), ...settings },
  });
}
const RSA = 'Key-Type: RSA\nKey-Length: 2048\nSubkey-Type: RSA\nSubkey-Length: 2048';

test.each([
  ['RSA, armoured', RSA, ['--armor']],
  ['RSA, with bzip2', RSA, ['--compress-algo', 'bzip2']],
  ['ElGamal', 'Key-Type: DSA\nKey-Length: 2048\nSubkey-Type: ELG-E\nSubkey-Length: 2048', []],
  ['Curve25519', 'Key-Type: EDDSA\nKey-Curve: ed25519\nSubkey-Type: ECDH\nSubkey-Curve: cv25519', []],
])("a large file for the user's own key is read: %s", async (_name, algorithms, options) => {
  const rows = Array.from({ length: 9000 }, (_, number) => `${number},Person ${number},Cook,2020-01-01`);
  expect(await addWithOwnKeys(staff(...rows), algorithms, options)).toMatchObject({
    error: null,
    added: 9000,
  });
});

test('a file without an integrity check is read only if that is allowed', async () => {
  const options = ['--rfc2440', '--cipher-algo', 'CAST5'];
  const file = staff('1,Ann Lee,Cook,2020-01-01');
  expect((await addWithOwnKeys(file, RSA, options)).error.reason).toContain('settings.allow_legacy_pgp');
  expect(await addWithOwnKeys(file, RSA, options, { allow_legacy_pgp: true })).toMatchObject({
    error: null,
    added: 1,
  });
});

test('a nightly encrypted export becomes unified employees and their changes, until the host key changes', async () => {
  const id = uniqueId();
  const settings = { ...settingsFor('staff_*.csv.pgp'), mapping: 'employees' };
  await api.call('POST', '/v1/integrations', {
    id,
    provider: 'feed',
    key_fields: ['Employee ID'],
    settings,
    paused: true,
  });
  const publicKey = async (kind) =>
    (await api.call('POST', `/v1/integrations/${id}/key-pairs/${kind}`)).public_key;
  appendFileSync(at('authorized_keys'), `${await publicKey('ssh')}\n`);
  gpg(['--import'], await publicKey('pgp'));
  const encrypt = (...rows) => gpg(['--encrypt', '-r', 'Syncline'], staff(...rows));

  writeFileSync(
    at('out/staff_2027-01-01.csv.pgp'),
    encrypt('007,Zoë Adler,Cook,2020-01-01', '008,Ben Okafor,Baker,2021-01-01'),
  );
  await api.call('POST', `/v1/integrations/${id}/resume`);
  await api.sync(id);
  expect(await api.unified(id, 'hris/employees')).toMatchObject([
    { remote_id: '007', last_name: 'Adler', job_title: 'Cook' },
    { remote_id: '008', last_name: 'Okafor' },
  ]);

  const night = encrypt('007,Zoë Adler,Chef,2020-01-01', '009,Lena von der Au,Baker,2022-01-01');
  writeFileSync(at('out/staff_2027-01-02.csv.pgp'), night.subarray(0, -20));
  expect(await api.sync(id)).toMatchObject({
    removed: 0,
    error: { reason: expect.stringContaining('cut-off PGP') },
  });
  writeFileSync(at('out/staff_2027-01-02.csv.pgp'), night);
  await api.sync(id);
  expect((await changes(id)).toSorted((a, b) => a.type.localeCompare(b.type))).toMatchObject([
    { type: 'added', after: { last_name: 'von der Au' } },
    { type: 'changed', paths: [{ path: 'job_title', value: 'Chef' }] },
    { type: 'removed', before: { remote_id: '008' } },
  ]);

  await stopSshd();
  keygen('new', 'ed25519');
  await startSshd('new');
  const [fingerprint] = /SHA256:\S+/.exec(run('ssh-keygen', ['-l', '-f', at('new.pub')]).toString());
  expect((await api.sync(id)).error.reason).toContain(`has changed, to ${fingerprint}`);
});
