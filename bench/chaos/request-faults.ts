import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../core/duration.js';
import { htmlReply } from '../../sandbox/careers/site.js';
import type { FaultRule, Random, SandboxRequest, SandboxServer } from '../../sandbox/kit/index.js';
import { pause } from './loops.js';
import type { Pace } from './pace.js';
import type { Tally } from './tally.js';

const LONG_HANG_PERCENT = 1;

export interface Target {
  name: string;
  server: SandboxServer;
  kinds: RequestFault[];
  /** The most faults in a row. */
  burst: number;
  /** How long the product waits for an answer, and the method of the requests that may hang for longer. */
  timeout?: { ms: number; method: string };
  expireTokens?: () => void;
}

/** With HTTP 200, and nothing is kept. */
const POLITE_REFUSALS = [
  'Down for maintenance. Thank you for your patience.',
  'Your session has timed out. Please start again. Thank you.',
  'Thank you for your interest. Unfortunately we are not taking applications.',
  'Thanks for applying! Your submission was flagged as spam. Thank you for your understanding.',
];

const ofSends = (rule: FaultRule): FaultRule => ({
  ...rule,
  when: (request) => request.method === 'POST' && (rule.when?.(request) ?? true),
});

const ARM = {
  '429': ({ server }, rule, random) =>
    server.faults.reply({ status: 429, headers: { 'retry-after': String(random.int(1, 3)) } }, rule),
  '5xx': ({ server }, rule, random) => server.faults.htmlError(random.pick([500, 502, 503, 504]), rule),
  'cut body': ({ server }, rule, random) =>
    server.faults.truncate({ ...rule, cleanly: random.pick([true, false]) }),
  'dropped connection': ({ server }, rule, random) =>
    server.faults.drop({ ...rule, afterHandling: random.pick([true, false]) }),
  'polite refusal': ({ server }, rule, random) =>
    server.faults.reply(htmlReply(`<p>${random.pick(POLITE_REFUSALS)}</p>`), ofSends(rule)),
  'lost answer': ({ server }, rule) => server.faults.drop({ ...ofSends(rule), afterHandling: true }),
} satisfies Record<string, (target: Target, rule: FaultRule, random: Random) => void>;

export type RequestFault = keyof typeof ARM | 'hang' | 'expired token';

/** Strikes one server's requests, a fault at a time, with clean requests in between. */
export class RequestFaults {
  constructor(
    private readonly target: Target,
    private readonly random: Random,
    private readonly pace: Pace,
    private readonly tally: Tally,
    private readonly storm: AbortSignal,
  ) {}

  async run(): Promise<void> {
    const { target, random, pace, storm } = this;
    while (!storm.aborted) {
      const kind = random.pick(target.kinds);
      if (pace.outlastsTimeouts && target.timeout && random.int(1, 100) <= LONG_HANG_PERCENT)
        await this.hang('hang past the timeout', target.timeout.ms + 2 * SECOND, target.timeout.method);
      else if (kind === 'hang') await this.hang(kind, random.int(200, pace.longestHangMs));
      else if (kind === 'expired token') await this.expireToken();
      else
        await this.strike(kind, random.pick([1, 1, 1, target.burst]), (rule) =>
          ARM[kind](target, rule, random),
        );
      await pause(random.int(200, SECOND), storm);
    }
  }

  private async hang(kind: string, ms: number, method?: string): Promise<void> {
    let release = () => {};
    await this.strike(
      kind,
      1,
      (rule) => {
        const hold = this.target.server.faults.hold(rule);
        release = () => hold.release();
      },
      (request) => !method || request.method === method,
    );
    // One that is counted lasts its full time, even past the end of the storm.
    if (!this.storm.aborted) await sleep(ms);
    release();
  }

  /** As a request arrives, so that the sandbox refuses it. Refusing a new token would mean bad credentials. */
  private expireToken(): Promise<void> {
    const { server, expireTokens } = this.target;
    const hasWorked = ({ headers }: SandboxRequest) =>
      server.requests.findLast(({ status }) => status === 200)?.headers.authorization ===
      headers.authorization;
    const arm = ({ when }: FaultRule) =>
      server.faults.reply(
        { status: 401 },
        {
          when(request) {
            if (when?.(request)) expireTokens?.();
            return false;
          },
        },
      );
    return this.strike('expired token', 1, arm, hasWorked);
  }

  /** Resolves once the fault has hit that many requests, or the storm is over. */
  private strike(
    kind: string,
    times: number,
    arm: (rule: FaultRule) => void,
    suits: (request: SandboxRequest) => boolean = () => true,
  ): Promise<void> {
    const { target, tally, storm } = this;
    let [toSpare, toHit] = [this.random.int(1, 4), times];
    return new Promise((resolve) => {
      const end = () => {
        toHit = 0;
        storm.removeEventListener('abort', end);
        resolve();
      };
      storm.addEventListener('abort', end);
      arm({
        times,
        when(request) {
          if (toHit === 0 || toSpare-- > 0 || !suits(request)) return false;
          tally.count(kind, `${target.name} ${request.method} ${request.path}`);
          if (--toHit === 0) end();
          return true;
        },
      });
    });
  }
}
