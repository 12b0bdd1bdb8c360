import { expect, test } from '@jest/globals';
import { SMTPServer } from 'smtp-server';
import { send, testMessage } from '../../connectors/channels/send.js';
import { eventually, uniqueId } from '../support/basics.js';
import { logAdditions } from '../support/events.js';
import { useStack } from '../support/stack.js';
import { guardBehind, issueCertificate, listen, startForwardProxy } from './support.js';

const stack = useStack();
const EMAIL = { type: 'email', from: 'sync@example.com', recipients: ['ops@example.com'] };

async function startMailServer(options = {}) {
  const seen = { passwords: [], recipients: [] };
  const smtp = new SMTPServer({
    disableReverseLookup: true,
    allowInsecureAuth: true,
    authOptional: true,
    onAuth: ({ password }, _session, done) => done(null, { user: seen.passwords.push(password) }),
    onRcptTo: ({ address }, _session, done) =>
      done(
        address.startsWith('gone') ? Object.assign(new Error('No such user'), { responseCode: 550 }) : null,
      ),
    onData(stream, { envelope }, done) {
      seen.recipients.push(envelope.rcptTo.map(({ address }) => address));
      stream.on('end', done).resume();
    },
    ...options,
  }).on('error', () => {});
  return { seen, port: await listen(smtp.server) };
}

function mail(url, env = {}) {
  const guard = guardBehind(env, { 'mail.test': ['127.0.0.1'] }, ['127.0.0.1']);
  return send({ http: { guard }, environment: {} }, { ...EMAIL, smtp_url: url }, testMessage());
}

test('a password is not sent in plain text unless the URL says so, and mail takes no proxy', async () => {
  const { seen, port } = await startMailServer({ disabledCommands: ['STARTTLS'] });
  const url = `smtp://me:secret@mail.test:${port}`;
  expect(await mail(url)).toMatchObject({
    outcome: 'unavailable',
    error: expect.stringMatching(/no STARTTLS.*requireTLS=false/),
  });
  expect((await mail(`smtp://mail.test:${port}?requireTLS=true`)).outcome).toBe('unavailable');
  expect(seen).toEqual({ passwords: [], recipients: [] });

  const proxy = await startForwardProxy();
  for (const allowed of [`${url}?requireTLS=false`, `smtp://mail.test:${port}`])
    expect(await mail(allowed, { HTTP_PROXY: proxy.url })).toMatchObject({
      outcome: 'delivered',
      error: null,
    });
  expect([seen.passwords, proxy.asked]).toEqual([['secret'], []]);
});

test("a mail server's private CA is refused with the remedy", async () => {
  const { seen, port } = await startMailServer(issueCertificate('DNS:mail.test'));
  expect((await mail(`smtp://me:secret@mail.test:${port}`)).error).toMatch(
    /not trusted.*NODE_EXTRA_CA_CERTS/,
  );
  expect(seen.passwords).toEqual([]);
});

test('a mail that one recipient refuses reaches the other once, and is set aside', async () => {
  const { seen, port } = await startMailServer({ disabledCommands: ['STARTTLS'] });
  const source = uniqueId();
  const { id } = await stack.api.call('POST', '/v1/endpoints', {
    ...EMAIL,
    recipients: ['ops@example.com', 'gone@example.com'],
    smtp_url: `smtp://127.0.0.1:${port}`,
    integrations: [source],
  });
  await logAdditions(stack, source, ['1', '2']);
  await eventually(async () => (await stack.api.call('GET', `/v1/endpoints/${id}`)).set_aside === 2);
  const [{ error }] = await stack.api.all(`/v1/endpoints/${id}/attempts`);
  expect(error).toMatch(/refused gone@example.com \(550\)/);
  expect(seen.recipients).toEqual([['ops@example.com'], ['ops@example.com']]);
});
