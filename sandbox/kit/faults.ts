import { STATUS_CODES } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { bodyBytes, type Reply, type SandboxRequest } from './http.js';

export interface FaultRule {
  /** Default: every request. */
  when?: (request: SandboxRequest) => boolean;
  /** How many matching requests are hit. Default 1; `Infinity` lasts until `clear()`. */
  times?: number;
  /** How many matching requests pass first. */
  skip?: number;
}

export interface Hold {
  /** Resolves with the first request that is held. */
  arrived: Promise<SandboxRequest>;
  /** Answers the held requests, from the data as it is now, and holds no more. */
  release(): void;
}

export interface Faults {
  reply(reply: Reply, rule?: FaultRule): void;
  /** What a load balancer sends in place of the API's answer. */
  htmlError(status: number, rule?: FaultRule): void;
  /** The first half of the real body. With `cleanly`, HTTP sees nothing wrong; else the connection breaks. */
  truncate(rule?: FaultRule & { cleanly?: boolean }): void;
  /** Closes the connection unanswered. With `afterHandling`, the request takes effect first. */
  drop(rule?: FaultRule & { afterHandling?: boolean }): void;
  /** Answers as usual, but late. */
  delay(ms: number, rule?: FaultRule): void;
  hold(rule?: FaultRule): Hold;
  /** Forgets every fault and releases every hold. */
  clear(): void;
}

type Outcome = (Reply & { breakAfterBytes?: number }) | 'drop';
type Fault = (handle: () => Promise<Reply>, request: SandboxRequest) => Outcome | Promise<Outcome>;

export function createFaults(): { faults: Faults; faultFor: (request: SandboxRequest) => Fault | undefined } {
  let armed: (Required<FaultRule> & { fault: Fault })[] = [];
  const holds: Hold[] = [];

  function arm({ when = () => true, times = 1, skip = 0 }: FaultRule = {}, fault: Fault): void {
    armed.push({ when, times, skip, fault });
  }

  function faultFor(request: SandboxRequest): Fault | undefined {
    for (const rule of armed) {
      if (rule.times <= 0 || !rule.when(request)) continue;
      if (rule.skip > 0) {
        rule.skip -= 1;
        continue;
      }
      rule.times -= 1;
      return rule.fault;
    }
    return undefined;
  }

  const faults: Faults = {
    reply: (reply, rule) => arm(rule, () => reply),
    htmlError(status, rule) {
      const title = `${status} ${STATUS_CODES[status] ?? 'Error'}`;
      const body = `<html><head><title>${title}</title></head><body><h1>${title}</h1></body></html>`;
      faults.reply({ status, headers: { 'content-type': 'text/html' }, body }, rule);
    },
    truncate(rule) {
      arm(rule, async (handle) => {
        const reply = await handle();
        const bytes = bodyBytes(reply);
        const half = Math.floor(bytes.length / 2);
        if (rule?.cleanly) return { ...reply, body: bytes.toString('utf8', 0, half) };
        return { ...reply, breakAfterBytes: half };
      });
    },
    drop(rule) {
      arm(rule, async (handle): Promise<Outcome> => {
        if (rule?.afterHandling) await handle();
        return 'drop';
      });
    },
    delay: (ms, rule) => arm(rule, (handle) => sleep(ms).then(handle)),
    hold(rule) {
      const arrival = deferred<SandboxRequest>();
      const released = deferred<void>();
      const fault: Fault = (handle, request) => {
        arrival.resolve(request);
        return released.promise.then(handle);
      };
      arm(rule, fault);
      const hold = {
        arrived: arrival.promise,
        release() {
          armed = armed.filter((other) => other.fault !== fault);
          released.resolve();
        },
      };
      holds.push(hold);
      return hold;
    },
    clear() {
      armed = [];
      for (const hold of holds.splice(0)) hold.release();
    },
  };
  return { faults, faultFor };
}

function deferred<T>(): { promise: Promise<T>; resolve: (value: T) => void } {
  let resolve: (value: T) => void = () => {};
  const promise = new Promise<T>((settle) => (resolve = settle));
  return { promise, resolve };
}
