import { randomUUID } from 'node:crypto';
import {
  createClock,
  createRandom,
  createRateLimiter,
  startServer,
  type RateLimit,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
  type TimeSource,
} from '../kit/index.js';
import { jsonOf, refusing } from '../kit/requests.js';
import { KomboCustomer, type CustomerOptions } from './customer.js';
import { InvalidInput, komboError } from './errors.js';
import { listsOf, pathOf, type Category } from './models/index.js';
import { Webhooks } from './webhooks.js';

export type { KomboCustomer } from './customer.js';
export { komboError } from './errors.js';
export { pathOf, type Category } from './models/index.js';
export type { KomboRecord } from './models/model.js';
export { signWebhook } from './webhooks.js';

interface KomboRateLimit extends RateLimit {
  /** Whether a 429 carries `Retry-After`. Kombo does not say; default false. */
  retryAfter?: boolean;
}

export interface KomboSandboxOptions {
  apiKey?: string;
  webhookSecret?: string;
  /** For all customers together. Default: too high to reach. Kombo's samples show 300 a minute. */
  rateLimit?: KomboRateLimit;
  now?: TimeSource;
  seed?: number | string;
}

export interface KomboSandbox extends SandboxServer {
  apiKey: string;
  webhookSecret: string;
  webhooks: Webhooks;
  addCustomer(category: Category, options?: CustomerOptions): KomboCustomer;
  /** Its id is then unknown to the API. */
  removeCustomer(id: string): void;
}

const LISTS = new Map(
  (['ATS', 'HRIS', 'LMS'] as const).flatMap(listsOf).map((list) => [`/v1${pathOf(list)}`, list]),
);

export async function startKomboSandbox(options: KomboSandboxOptions = {}): Promise<KomboSandbox> {
  const { apiKey = 'sandbox-api-key', webhookSecret = 'sandbox-webhook-secret', seed = 1 } = options;
  const { rateLimit = { limit: 1_000_000, windowMs: 60_000 } } = options;
  const clock = createClock(options.now);
  const takeAllowance = createRateLimiter(rateLimit, clock);
  // Event ids ignore the seed: a receiver that outlives one sandbox would drop the next one's as repeats.
  const webhooks = new Webhooks(webhookSecret, createRandom(randomUUID()));
  const customers = new Map<string, KomboCustomer>();
  let customersAdded = 0;

  function handle(request: SandboxRequest): Reply {
    if (request.headers.authorization !== `Bearer ${apiKey}`)
      return komboError('PLATFORM.AUTHENTICATION_INVALID');
    const { allowed, limit, remaining, resetSeconds } = takeAllowance();
    const headers = {
      'ratelimit-limit': String(limit),
      'ratelimit-remaining': String(remaining),
      'ratelimit-reset': String(resetSeconds),
      ...(!allowed && rateLimit.retryAfter && { 'retry-after': String(resetSeconds) }),
    };
    try {
      return { ...(allowed ? route(request) : komboError('PLATFORM.RATE_LIMIT_EXCEEDED')), headers };
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      return { ...komboError('PLATFORM.INPUT_INVALID', { message: error.message }), headers };
    }
  }

  function customerOf({ headers }: SandboxRequest): KomboCustomer | undefined {
    const id = headers['x-integration-id'];
    if (typeof id !== 'string') throw new InvalidInput('The X-Integration-Id header is missing.');
    return customers.get(id);
  }

  function route(request: SandboxRequest): Reply {
    const { method, path, query } = request;
    if (method === 'GET' && path === '/v1/check-api-key') {
      return {
        status: 200,
        body: { status: 'success', data: { environment_id: 'sandbox', customer_id: 'sandbox' } },
      };
    }
    const jobId = method === 'POST' && /^\/v1\/ats\/jobs\/([^/]+)\/applications$/.exec(path)?.[1];
    if (jobId) {
      const reply = customerOf(request)?.serveNewApplication(decodeURIComponent(jobId), jsonOf(request));
      return reply ?? komboError('PLATFORM.INTEGRATION_NOT_FOUND');
    }
    const list = method === 'GET' && LISTS.get(path);
    if (!list)
      return (
        customers.get(String(request.headers['x-integration-id']))?.serveAction(request) ??
        komboError('PLATFORM.INPUT_INVALID', { status: 404, message: `No route ${method} ${path}.` })
      );
    const customer = customerOf(request);
    if (!customer) return komboError('PLATFORM.INTEGRATION_NOT_FOUND');
    if (!customer.lists.includes(list)) return komboError('INTEGRATION.MODEL_NOT_AVAILABLE');
    return customer.serveList(list, query);
  }

  return {
    ...(await startServer(refusing(handle), clock, '/v1')),
    apiKey,
    webhookSecret,
    webhooks,
    addCustomer(category, customerOptions = {}) {
      const random = createRandom(`${seed} ${customersAdded++}`);
      const customer = new KomboCustomer(category, customerOptions, { clock, random, webhooks });
      customers.set(customer.id, customer);
      return customer;
    },
    removeCustomer: (id) => void customers.delete(id),
  };
}
