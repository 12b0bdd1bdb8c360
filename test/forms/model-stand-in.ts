import { afterAll, beforeEach } from '@jest/globals';
import { createClock, startServer } from '../../sandbox/kit/index.js';

export const saying = (content) => ({ status: 200, body: { choices: [{ message: { content } }] } });
export const proposing = (...proposals) => saying(JSON.stringify({ proposals }));

/** An OpenAI-compatible server on loopback, which gives whatever `reply` a test sets. */
export async function useModel() {
  const server = await startServer(() => model.reply, createClock());
  const model = {
    url: `${server.url}/v1`,
    requests: server.requests,
    faults: server.faults,
    reply: proposing(),
  };
  beforeEach(() => {
    server.requests.length = 0;
    server.faults.clear();
  });
  afterAll(() => server.close());
  return model;
}
