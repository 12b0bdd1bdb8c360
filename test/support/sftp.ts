import { generateKeyPairSync, hash } from 'node:crypto';
import { once } from 'node:events';
import { posix } from 'node:path';
import { afterAll } from '@jest/globals';
import * as openpgp from 'openpgp';
import ssh2 from 'ssh2';

const {
  parseKey,
  sftp: { STATUS_CODE },
} = ssh2.utils;
export const PASSWORD = 'open sesame';
export const HOUR_AGO = Date.now() - 3_600_000;

const servers = [];
afterAll(() => servers.splice(0).forEach((server) => server.close()));

export function hostKey(type = 'ec') {
  const { privateKey } = generateKeyPairSync(type, { namedCurve: 'P-256', modulusLength: 2048 });
  const key = privateKey.export({ type: type === 'ec' ? 'sec1' : 'pkcs1', format: 'pem' });
  return {
    key,
    fingerprint: `SHA256:${hash('sha256', parseKey(key).getPublicSSH(), 'base64').replace(/=$/, '')}`,
  };
}

export async function encrypted(content, publicKey, format = 'binary') {
  const message = await openpgp.createMessage({ binary: Buffer.from(content) });
  return Buffer.from(
    await openpgp.encrypt({
      message,
      format,
      encryptionKeys: await openpgp.readKey({ armoredKey: publicKey }),
    }),
  );
}

/** A loopback SFTP server with the user `acme` and the folder `/out`. `on.stat` and `on.read` hear of those requests. */
export async function startSftp({
  keys = [hostKey()],
  port = 0,
  algorithms = undefined,
  method = 'password',
} = {}) {
  const files = new Map();
  const authorized = [];
  const state = {
    files,
    fingerprint: keys[0].fingerprint,
    on: {},
    connections: 0,
    signIns: [],
    downloads: [],
    put: (name, content, modifiedAt = HOUR_AGO) =>
      files.set(`/out/${name}`, { bytes: Buffer.from(content), mtime: Math.floor(modifiedAt / 1000) }),
    authorize: (line) => authorized.push(parseKey(line)),
    close: () => server.close(),
  };

  function authenticate(context) {
    state.signIns.push(context.method);
    const decide = (isRight) =>
      isRight && context.username === 'acme' ? context.accept() : context.reject([method, 'publickey']);
    if (context.method === 'publickey')
      return decide(
        authorized.some(
          (key) =>
            key.getPublicSSH().equals(context.key.data) &&
            (!context.signature || key.verify(context.blob, context.signature, context.hashAlgo) === true),
        ),
      );
    if (context.method !== method) return decide(false);
    if (method === 'password') return decide(context.password === PASSWORD);
    context.prompt('Password:', ([answer]) => decide(answer === PASSWORD));
  }

  function serve(sftp) {
    const attrsOf = ({ bytes, mtime }) => ({ mode: 0o100644, size: bytes.length, mtime, atime: mtime });
    const ifFound = (id, path, answer) =>
      files.has(path) ? answer(files.get(path)) : sftp.status(id, STATUS_CODE.NO_SUCH_FILE);
    let isListed = false;
    sftp
      .on('OPENDIR', (id, path) =>
        path === '/out' ? sftp.handle(id, Buffer.from(path)) : sftp.status(id, STATUS_CODE.NO_SUCH_FILE),
      )
      .on('READDIR', (id) => {
        if (isListed || files.size === 0) return sftp.status(id, STATUS_CODE.EOF);
        isListed = true;
        sftp.name(
          id,
          [...files].map(([path, file]) => ({
            filename: posix.basename(path),
            longname: '',
            attrs: attrsOf(file),
          })),
        );
      })
      .on('STAT', (id, path) => {
        state.on.stat?.();
        ifFound(id, path, (file) => sftp.attrs(id, attrsOf(file)));
      })
      .on('OPEN', (id, path) => {
        state.downloads.push(posix.basename(path));
        ifFound(id, path, () => sftp.handle(id, Buffer.from(path)));
      })
      .on('READ', (id, handle, offset, length) => {
        const bytes = files.get(handle.toString()).bytes.subarray(offset, offset + length);
        if (state.on.read?.(offset) === 'hang up') return sftp.end();
        if (bytes.length > 0) sftp.data(id, bytes);
        else sftp.status(id, STATUS_CODE.EOF);
      })
      .on('CLOSE', (id) => sftp.status(id, STATUS_CODE.OK));
  }

  const server = new ssh2.Server({ hostKeys: keys.map(({ key }) => key), algorithms }, (client) => {
    state.connections++;
    client
      .on('error', () => {})
      .on('authentication', authenticate)
      .on('session', (accept) => accept().on('sftp', (open) => serve(open())));
  });
  servers.push(server);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  state.port = server.address().port;
  return state;
}
