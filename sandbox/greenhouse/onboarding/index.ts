import { z } from 'zod';
import { UNLIMITED } from '../../kit/epoch-limiter.js';
import {
  createRateLimiter,
  startServer,
  type RateLimit,
  type SandboxRequest,
  type SandboxServer,
} from '../../kit/index.js';
import { isoTimes } from '../../kit/fields.js';
import { Records, type Controls, type Fields, type RecordsOptions } from '../../kit/records.js';
import { basicOf, jsonOf } from '../../kit/requests.js';
import { employees, listEmployees, MAX_PAGE, SCHEMA } from './employees.js';
import { parseQuery, project, QueryError, validate, type Selection } from './graphql.js';

export interface OnboardingSettings {
  /** The Basic user name; `secretKey` is the password. */
  accessKey: string;
  secretKey: string;
  /** A query's score is its fields times its page size. */
  maxComplexity: number;
  /** Whether throttling has `errorCode: "RateLimit"`. The documented example has none. */
  throttleCode: boolean;
  /** While set, every answer has these `errors` beside its `data`. */
  partialErrors?: Fields[];
}

/** The one model is `employees`. It pages forwards, and filters by `updatedAt` and `createdAt`. */
export interface OnboardingSandbox extends SandboxServer, Controls {
  /** Holds the credentials. Assign to it to change the stand-in's behaviour. */
  settings: OnboardingSettings;
}

const requestBody = z.object({ query: z.string(), variables: z.record(z.string(), z.unknown()).nullish() });
const failure = (errorCode: string, message: string) => ({ errors: [{ message, errorCode }] });

/** `url` is the endpoint itself, with `/graphql`. Every error there is HTTP 200. */
export async function startOnboardingSandbox(
  options: RecordsOptions & Partial<OnboardingSettings> & { rateLimit?: RateLimit } = {},
): Promise<OnboardingSandbox> {
  const keys = { accessKey: 'sandbox-access-key', secretKey: 'sandbox-secret-key' };
  const settings = { ...keys, maxComplexity: 2500, throttleCode: false, ...options };
  const conventions = { id: (serial: number) => 1000 + serial, ...isoTimes('createdAt', 'updatedAt') };
  const data = new Records({ employees }, conventions, options);
  const takeAllowance = createRateLimiter(options.rateLimit ?? UNLIMITED, data.clock);

  function execute(selections: Selection[], rateLimit: Fields): Fields {
    let score = 0;
    for (const selection of selections)
      score += validate(SCHEMA, 'Query', [selection]) * Math.min(Number(selection.args.first ?? 1), MAX_PAGE);
    const maximum = settings.maxComplexity;
    if (score > maximum)
      throw new QueryError(`Query has complexity of ${score}, which exceeds max complexity of ${maximum}`);

    const errors = [...(settings.partialErrors ?? [])];
    const resolvers: Record<string, (args: Fields) => unknown> = {
      employees: (args) => listEmployees(data, args),
      employee({ id }) {
        const found = data.find('employees', id);
        if (!found) errors.push({ message: 'Unable to find the employee.', errorCode: 'NotFound' });
        return found;
      },
      rateLimit: () => rateLimit,
      complexityInfo: () => ({ score, maximum }),
    };
    const answers: Fields = {};
    for (const { key, name, args, children } of selections)
      answers[key] = project(resolvers[name]?.(args), children);
    return { data: answers, ...(errors.length > 0 && { errors }) };
  }

  function answer(request: SandboxRequest): Fields {
    if (basicOf(request) !== `${settings.accessKey}:${settings.secretKey}`)
      return failure('Authentication', 'Invalid credentials.');
    const { allowed, limit, remaining, resetSeconds } = takeAllowance();
    const quota = {
      limit,
      remaining,
      resetAt: new Date(data.clock.now() + resetSeconds * 1000).toISOString(),
    };
    const code = settings.throttleCode && { errorCode: 'RateLimit' };
    if (!allowed) return { errors: [{ message: 'Rate limit reached.', ...quota, ...code }] };

    const body = requestBody.safeParse(jsonOf(request)).data;
    if (!body) return failure('Validation', 'No query string was present.');
    try {
      return execute(parseQuery(body.query, body.variables ?? {}), quota);
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      return { errors: [{ message: error.message }] };
    }
  }

  const handle = (request: SandboxRequest) =>
    request.method === 'POST' && request.path === '/graphql'
      ? { status: 200, body: answer(request) }
      : { status: 404 };
  return { ...(await startServer(handle, data.clock, '/graphql')), ...data.controls, settings };
}
