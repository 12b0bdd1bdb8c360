import { AsyncLocalStorage } from 'node:async_hooks';
import { beforeAll } from '@jest/globals';
import { ApplicationFailure } from '@temporalio/activity';
import { supervisorOf } from '../../client/supervisor.js';
import { pollTaskQueues } from '../../workers/worker.js';
import { eventually } from '../support/basics.js';

const WRITES = /\b(insert into|update syncline|delete from)\b/i;
/** Every process does this on a timer, so it is no attempt's work. */
const NUMBERING = 'select syncline.number_events()';

const textOf = (query) => query.text ?? query;
const crashed = () => new Error('This attempt has crashed');

/**
 * Starts a worker whose activities can crash at a commit or an outside call. Call it after `useStack({worker: false})`.
 *
 * A crashed attempt loses its connections. Whatever it tries next with Postgres, HTTP or a signal is refused, and
 * Temporal never gets its result. Temporal hears of the crash at once, and not by the heartbeat's timeout.
 */
export function useCrashPoints(stack) {
  const attempts = new AsyncLocalStorage();
  const trials = new Set();
  /** The workflows that have an attempt running, or are owed one after a crash. */
  const busy = new Map();

  function assertAlive(attempt) {
    if (attempt?.hasCrashed) throw crashed();
  }

  /** `kind` is given for a commit or a call. */
  async function step(attempt, kind, act) {
    assertAlive(attempt);
    const trial = [...trials].find(
      (trial) => trial.kind === kind && attempt?.workflowId.startsWith(trial.workflow),
    );
    if (trial && ++trial.passed === trial.point) {
      // The answer is lost.
      if (trial.side === 'after') await (await act()).body?.dump();
      trial.crash = { kind, activity: attempt.activity };
      attempt.crash();
      throw crashed();
    }
    return act().finally(() => assertAlive(attempt));
  }

  function wrapPool(db) {
    const [query, connect] = [db.query.bind(db), db.connect.bind(db)];
    db.query = (sql, values) =>
      textOf(sql) === NUMBERING
        ? query(sql, values)
        : step(attempts.getStore(), WRITES.test(textOf(sql)) && 'commit', () => query(sql, values));
    db.connect = (callback) => {
      const attempt = attempts.getStore();
      // The form with a callback is the pool's own, for `query`.
      return callback || !attempt ? connect(callback) : connect().then((client) => lend(client, attempt));
    };
  }

  function lend(client, attempt) {
    const { query, release } = client;
    attempt.clients.add(client);
    client.query = (sql, values) => {
      const act = () => query.call(client, sql, values);
      if (!sql.submit) return step(attempt, sql === 'commit' && 'commit', act);
      // COPY gives a stream.
      assertAlive(attempt);
      return act();
    };
    client.release = (error) => {
      attempt.clients.delete(client);
      delete client.query;
      release(error);
    };
    return client;
  }

  /** `send` goes through `stream`. */
  function wrapHttp(http) {
    const stream = http.stream.bind(http);
    http.stream = (request) => step(attempts.getStore(), 'call', () => stream(request));
  }

  function wrapSignaller(signaller) {
    const signal = signaller.signal.bind(signaller);
    // Its loop goes on to serve other attempts.
    signaller.signal = (...given) =>
      attempts.getStore()?.hasCrashed || attempts.run(undefined, signal, ...given);
  }

  const activityInterceptor = ({ info }) => ({
    inbound: {
      execute: (input, next) =>
        new Promise((resolve, reject) => {
          const { workflowId } = info.workflowExecution;
          const attempt = {
            workflowId,
            activity: info.activityType,
            clients: new Set(),
            crash() {
              attempt.hasCrashed = true;
              for (const client of attempt.clients) client.connection.stream.destroy();
              reject(ApplicationFailure.create({ message: 'Crashed', nextRetryDelay: 1 }));
              // Housekeeping's part, which would come within a minute.
              void attempts.run(undefined, () => supervisorOf(stack.client).repeatWakeups());
            },
          };
          busy.set(workflowId, attempt);
          attempts
            .run(attempt, next, input)
            .then(resolve, reject)
            .finally(() => attempt.hasCrashed || busy.get(workflowId) !== attempt || busy.delete(workflowId));
        }),
    },
  });

  beforeAll(async () => {
    wrapPool(stack.services.db);
    wrapHttp(stack.services.http);
    wrapSignaller(stack.client.context.signaller);
    stack.worker = await pollTaskQueues({ ...stack.services, tracing: { activityInterceptor } });
  });

  const idle = (workflow) => eventually(() => ![...busy.keys()].some((id) => id.startsWith(workflow)));

  /** Resolves with the crash, or with nothing if the work had no such point. */
  async function runTrial(trial, work) {
    await idle(trial.workflow);
    trials.add(trial);
    try {
      const check = await work();
      await idle(trial.workflow);
      trials.delete(trial);
      await check();
      return trial.crash;
    } catch (error) {
      const where = `${trial.side} ${trial.kind} ${trial.point}, in ${trial.crash?.activity ?? 'no activity'}`;
      throw new Error(`With a crash ${where}: ${error.message}`, { cause: error });
    } finally {
      trials.delete(trial);
    }
  }

  /**
   * Repeats `work`, with a crash before its first commit, then after it, then before its second, until it has no more.
   * The same follows for its calls, and then it resolves with the crashes.
   *
   * `target` is how the ids of the workflows that crash begin, or a function that sets a trial up and gives that.
   * `work` gets the trial's number, and resolves, once all is done, with the function that checks it.
   */
  return async function crashAtEachPoint(target, work) {
    const crashes = [];
    let number = 0;
    for (const kind of ['commit', 'call']) {
      // The number of commits can vary a little, so one trial without a crash is not yet the end.
      for (let at = 0, misses = 0; misses < (kind === 'commit' ? 2 : 1); at++) {
        const workflow = typeof target === 'function' ? await target() : target;
        const trial = { workflow, kind, point: 1 + (at >> 1), side: at % 2 ? 'after' : 'before', passed: 0 };
        const crash = await runTrial(trial, () => work(number++));
        if (crash) crashes.push(crash);
        misses = crash ? 0 : misses + 1;
      }
    }
    return crashes;
  };
}
