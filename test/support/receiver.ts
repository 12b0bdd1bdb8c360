import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll } from '@jest/globals';

const servers = [];
afterAll(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

/** A loopback server. `answer` gets each request and gives a status or `{status, headers, body}`; it can be swapped. */
export async function startReceiver(answer = () => 200) {
  const receiver = {
    answer,
    requests: [],
    /** The bodies that it has answered with 200. */
    accepted: () =>
      receiver.requests.filter(({ status }) => status === 200).map(({ text }) => JSON.parse(text)),
  };
  const server = createServer(async (incoming, response) => {
    const request = {
      method: incoming.method,
      url: incoming.url,
      headers: incoming.headers,
      text: (await buffer(incoming)).toString(),
    };
    receiver.requests.push(request);
    const reply = await receiver.answer(request);
    const { status = 200, headers, body } = typeof reply === 'number' ? { status: reply } : reply;
    request.status = status;
    response.writeHead(status, headers).end(body);
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  receiver.port = server.address().port;
  receiver.url = `http://127.0.0.1:${receiver.port}`;
  return receiver;
}
