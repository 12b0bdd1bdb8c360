import { once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, describe, expect, test } from '@jest/globals';
import { WebSocket } from 'ws';
import { CursorExpiredError, Realtime } from '../../client/index.js';
import { transaction } from '../../store/database.js';
import { eraseHistory } from '../../store/housekeeping/erasure.js';
import { eventually } from '../support/basics.js';
import { startServerProcess } from '../support/command.js';
import { appendAddition, logAdditions, range } from '../support/events.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack({ worker: false });
const cleanUps = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

const log = (recordIds, fields = {}) => logAdditions(stack, 'source', recordIds, fields);
const recordIdOf = ({ message }) => message.differences[0].recordId;

/** Does on the wire what Kadoa's own clients do. */
async function dial({ url = stack.url, lastCursor = undefined } = {}) {
  const headers = { 'x-api-key': API_KEY, 'content-type': 'application/json' };
  const token = await (await fetch(`${url}/v4/oauth2/token`, { method: 'POST', headers })).json();
  const socket = new WebSocket(`${url.replace('http', 'ws')}/realtime?access_token=${token.access_token}`);
  const frames = [];
  socket.on('message', (data) => frames.push(JSON.parse(data)));
  cleanUps.push(() => socket.terminate());
  await once(socket, 'open');
  socket.send(JSON.stringify({ action: 'subscribe', channel: token.team_id, lastCursor }));
  const events = () => frames.filter(({ id }) => id);
  const receives = (recordIds) => eventually(() => expect(events().map(recordIdOf)).toEqual(recordIds));
  return { socket, frames, events, receives, token };
}

async function listen(options = {}) {
  const realtime = new Realtime({ url: stack.url, apiKey: API_KEY, ...options });
  const [recordIds, connections, errors] = [[], [], []];
  realtime.onEvent((event) => recordIds.push(recordIdOf(event)));
  realtime.onConnection((connected) => connections.push(connected));
  realtime.onError((error) => errors.push(error));
  cleanUps.push(() => realtime.close());
  await realtime.connect();
  await eventually(() => realtime.cursor !== undefined);
  return { realtime, recordIds, connections, errors };
}

describe("Kadoa's protocol", () => {
  test('a client gets heartbeats and events from the moment that it connects, and nothing else', async () => {
    await log(['too early']);
    const { frames, receives, token } = await dial();
    await log(['a']);
    await receives(['a']);
    expect(frames.slice(0, 2)).toMatchObject([
      { type: 'heartbeat', timestamp: expect.any(Number) },
      {
        type: 'workflow_data_change',
        eventType: 'workflow_data_change',
        _cursor: expect.any(String),
        message: { workflowId: 'source' },
      },
    ]);

    const ack = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ id: frames[1].id }),
    };
    expect((await fetch(`${stack.url}/api/v1/events/ack`, ack)).status).toBe(200);
    const statusWithToken = async (path) =>
      (await fetch(stack.url + path, { headers: { authorization: `Bearer ${token.access_token}` } })).status;
    expect([await statusWithToken('/v4/changes'), await statusWithToken('/v1/integrations')]).toEqual([
      200, 401,
    ]);
  });

  test.each(['', 'undefined', API_KEY])('the token "%s" is refused at the upgrade', async (token) => {
    const [error] = await once(
      new WebSocket(`${stack.url.replace('http', 'ws')}/realtime?access_token=${token}`),
      'error',
    );
    expect(error.message).toBe('Unexpected server response: 401');
  });

  test('lastCursor resumes after that event', async () => {
    const first = await dial();
    await log(range(100));
    await first.receives(range(100));
    await (await dial({ lastCursor: first.events()[9]._cursor })).receives(range(90, 10));
  });
});

describe('no gap', () => {
  test('with writers that commit in another order than they write', async () => {
    const { receives, events } = await dial();
    const slow = await stack.services.db.connect();
    await slow.query('begin');
    await appendAddition(slow, 'source', 'written first');
    await log(['committed first']);
    await receives(['committed first']);
    await slow.query('commit');
    slow.release();
    await receives(['committed first', 'written first']);

    const writers = range(8).map(async (writer) => {
      for (const index of range(30)) {
        await transaction(stack.services.db, async (tx) => {
          await appendAddition(tx, 'source', `${writer}.${index}`);
          await tx.query('select pg_sleep($1)', [((Number(writer) * 7 + Number(index) * 3) % 5) / 500]);
        });
      }
    });
    await Promise.all(writers);
    await eventually(() => expect(new Set(events().map(recordIdOf)).size).toBe(242));
    expect(events()).toHaveLength(242);
  });

  test('when the connection that listens for news is lost', async () => {
    const { receives } = await dial();
    const listeners =
      "from pg_stat_activity where application_name = 'syncline-listen' and datname = current_database()";
    const [{ pid }] = await stack.query(`select pid, pg_terminate_backend(pid) ${listeners}`);
    await log(['a']);
    await receives(['a']);
    await eventually(
      async () =>
        (await stack.query(`select ${listeners} and pid <> $1 and query like 'listen%'`, [pid])).length === 1,
    );
  });

  test('for a reader that stalls, which holds up no one and is not buffered for', async () => {
    const [stalled, quick] = [await dial(), await dial()];
    await eventually(() => stalled.frames.length > 0);
    stalled.socket.pause();
    await log(range(120), { text: 'x'.repeat(200_000) });
    await quick.receives(range(120));
    // What the server has not yet taken from the log can still be erased from it.
    await stack.query(
      "delete from syncline.events where id in (select event_id from syncline.changes where record_id = '110')",
    );
    stalled.socket.resume();
    await stalled.receives(range(120).filter((id) => id !== '110'));
  });

  test('through a drain under load, from one server process to another', async () => {
    const leaving = await startServerProcess(stack);
    const { recordIds, connections } = await listen(behindBalancer([leaving.url, stack.url]));
    const kadoaClient = await dial({ url: leaving.url });
    const closed = once(kadoaClient.socket, 'close');

    await log(range(50));
    let isGone = false;
    const exit = leaving.kill('SIGTERM').finally(() => (isGone = true));
    let count = 50;
    while (!isGone) await log([count++]);

    await eventually(() => expect(recordIds).toEqual(range(count)));
    expect(connections).toEqual([true]);
    expect((await closed).map(String)).toEqual(['1001', 'Server shutting down']);
    const drainAt = kadoaClient.frames.findIndex(({ type }) => type === 'control.draining');
    expect(kadoaClient.frames[drainAt]).toMatchObject({
      retryAfterMs: expect.any(Number),
      resumeSupported: true,
    });
    expect(kadoaClient.frames.slice(drainAt).some(({ id }) => id)).toBe(true);
    expect((await exit).code).toBe(0);
  });

  test('when a server is killed mid-stream', async () => {
    const doomed = await startServerProcess(stack);
    const { recordIds, connections } = await listen(behindBalancer([doomed.url, stack.url]));
    const writing = log(range(200));
    await eventually(() => recordIds.length > 0);
    await doomed.kill('SIGKILL');
    await writing;
    await log(range(10, 200));
    await eventually(() => expect(recordIds).toEqual(range(210)));
    expect(connections).toEqual([true, false, true]);
  });
});

/** Options with which each new connection of a client goes to the next of these servers. */
function behindBalancer(urls) {
  const transport = {
    post: async (url, headers) => {
      const response = await fetch(url, { method: 'POST', headers });
      return { status: response.status, text: await response.text() };
    },
    connect: async () => connect(Number(new URL(urls.length > 1 ? urls.shift() : urls[0]).port), '127.0.0.1'),
  };
  return { transport };
}

describe('a cursor that cannot be resumed is told so', () => {
  test('one from another log', async () => {
    const { frames, receives } = await dial({ lastCursor: '1742-0' });
    await log(['a']);
    await receives(['a']);
    expect(frames[0]).toMatchObject({
      type: 'control.cursor_expired',
      message: expect.stringMatching(/not from this log/),
    });
  });

  test('one that retention has passed', async () => {
    const { realtime } = await listen();
    await realtime.close();
    await log(['erased']);
    await eraseHistory(stack.services.db, new Date(Date.now() + 1000));
    await log(['kept']);

    const { recordIds, errors } = await listen({ cursor: realtime.cursor });
    await eventually(() => expect(recordIds).toEqual(['kept']));
    expect(errors).toEqual([expect.any(CursorExpiredError)]);
  });
});
