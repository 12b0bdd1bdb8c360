import { expect, test } from '@jest/globals';
import { uniqueId } from '../support/basics.js';
import { PASSWORD, startSftp } from '../support/sftp.js';
import { useStack } from '../support/stack.js';

const { api } = useStack({ env: { SYNCLINE_ALLOW_HOSTS: '' } });

test('a private address is not dialled, for an operator or for a visitor', async () => {
  const server = await startSftp();
  const run = await api.add({
    id: uniqueId(),
    provider: 'feed',
    credentials: { password: PASSWORD },
    settings: { url: `sftp://acme@127.0.0.1:${server.port}/out/a.csv`, host_key: server.fingerprint },
  });
  expect(run.error).toMatchObject({ kind: 'setup', reason: expect.stringContaining('not a public address') });

  async function enter(terms) {
    const { link } = await api.call('POST', '/v1/connect/create-link', {
      end_user_organization_name: 'Acme',
      integration_tool: 'feed',
      ...terms,
    });
    const entered = {
      host: `127.0.0.1:${server.port}`,
      username: 'acme',
      path: 'a.csv',
      host_key: server.fingerprint,
    };
    const headers = { authorization: '', 'x-connect-link': new URL(link).hash.slice(1) };
    return (await api.request('POST', '/v1/link/sftp', entered, headers)).body.error.message;
  }
  expect(await enter()).toBe(`127.0.0.1:${server.port} has no public address. Nothing was saved.`);
  // A password that the link's maker has set must not go to the visitor's server.
  expect(await enter({ credentials: { password: PASSWORD } })).toMatch('does not offer that');
  expect(server.connections).toBe(0);
});
