import type { z } from 'zod';
import type { Upcoming } from '../core/employees/events.js';
import type { EndpointStatus, newEndpointSchema } from '../core/endpoints/endpoint.js';
import type { integrationChangeSchema, newIntegrationSchema } from '../core/integrations/config.js';
import type { Run } from '../core/integrations/runs.js';
import type { IntegrationStatus } from '../core/integrations/status.js';
import type { JobExport, JobFilters, newJobExportSchema, OpenJob } from '../core/jobs/open-jobs.js';
import type { PersonErasure } from '../core/privacy/people.js';
import { pathOf, type LIST_FILTERS } from '../core/unified/lists.js';
import type { ListName, UnifiedRecordOf } from '../core/unified/model/index.js';
import type { newAtsApplicationSchema } from '../core/unified/new-application.js';
import { fillPath, routeOf } from '../core/unified/writes/definition.js';
import {
  UNIFIED_WRITES,
  type UnifiedAction,
  type UnifiedRequest,
  type UnifiedResult,
} from '../core/unified/writes/index.js';
import type { WriteStatus } from '../core/writes.js';
import { checkAnswers } from './answers.js';
import type { LifecycleEvent, UnifiedChange } from './events.js';
import { changesOf, follow, lifecycleOf, type FollowOptions } from './follow.js';
import { AnswersRefused, call, type Answer, type Call } from './http.js';
import type { Person, PersonExport } from './people.js';

export interface ClientOptions {
  url: string;
  apiKey: string;
  /** How long in all a call waits where a busy server asks it to, before it throws the 429. Default: 5 minutes. */
  maxRetryWaitMs?: number;
  /** Hears what a list ignored, such as a misspelt filter. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

type FilterValue<T> = T extends 'anyOf' | 'anyOfCaseless'
  ? string[]
  : T extends 'holds'
    ? Record<string, unknown>
    : T extends 'from' | 'until' | 'fromDay' | 'untilDay'
      ? string | Date
      : string;

type Filters = typeof LIST_FILTERS;

export type ListFilters<List extends ListName> = {
  updated_after?: string | Date;
  /** The records as Syncline knew them then. */
  as_of?: string | Date;
  include_deleted?: boolean;
  ids?: string[];
  remote_ids?: string[];
} & (List extends 'ats_jobs' ? { exposed_only?: boolean } : unknown) &
  (List extends keyof Filters
    ? {
        [Name in keyof Filters[List]]?: Filters[List][Name] extends readonly [infer T, string]
          ? FilterValue<T>
          : never;
      }
    : unknown);

interface WriteOptions {
  /** A repeat with the same key makes no second write. */
  idempotencyKey?: string;
}

export type { FollowOptions };

const at = (id: string) => `/integrations/${encodeURIComponent(id)}`;

export class SynclineClient {
  constructor(private readonly options: ClientOptions) {}

  readonly integrations = {
    create: (body: z.input<typeof newIntegrationSchema>) =>
      this.data<IntegrationStatus>({ method: 'POST', path: '/integrations', body }),
    get: (id: string) => this.data<IntegrationStatus>({ method: 'GET', path: at(id) }),
    list: () => this.pages<IntegrationStatus>({ path: '/integrations' }),
    update: (id: string, body: z.input<typeof integrationChangeSchema>) =>
      this.data<IntegrationStatus>({ method: 'PATCH', path: at(id), body }),
    remove: (id: string) => this.data<unknown>({ method: 'DELETE', path: at(id) }),
    /** Resolves with the finished run, whether it succeeded or failed. */
    sync: (id: string, { full = false } = {}) =>
      this.data<Run>({ method: 'POST', path: `${at(id)}/sync`, body: { full, wait: true } }),
  };

  readonly people = {
    /** All that is held of them. A warning says if they cannot be found by their address. */
    export: (id: string, person: Person) =>
      call<PersonExport>(this.options, { method: 'POST', path: `${at(id)}/people/export`, body: person }),
    /** Later syncs leave them out. If it is still `PENDING` after 10 seconds, `erasures` shows when it ends. */
    erase: (id: string, person: Person) =>
      call<PersonErasure>(this.options, { method: 'POST', path: `${at(id)}/people/erase`, body: person }),
    /** The next sync brings them back. */
    lift: (id: string, person: Person) =>
      this.data<PersonErasure>({ method: 'POST', path: `${at(id)}/people/lift`, body: person }),
    /** Who joins or leaves within `days`, by default 30. */
    upcoming: (id: string, query: { days?: number; type?: Upcoming['type']; held?: boolean } = {}) =>
      this.pages<Upcoming>({ path: `${at(id)}/upcoming`, query }),
    erasures: (id: string) => this.pages<PersonErasure>({ path: `${at(id)}/people/erasures` }),
  };

  readonly endpoints = {
    /** Its `secret` is shown only here. */
    create: (body: z.input<typeof newEndpointSchema>) =>
      this.data<EndpointStatus & { secret: string | null }>({ method: 'POST', path: '/endpoints', body }),
  };

  /** The open, public and exposed jobs of all integrations, the latest change first. */
  jobs(filters?: JobFilters & { updated_after?: string | Date }): AsyncGenerator<OpenJob> {
    return this.pages({ path: '/jobs', query: filters });
  }

  readonly jobExports = {
    /** Its `url` is shown only here. */
    create: (body: z.input<typeof newJobExportSchema>) =>
      this.data<JobExport & { url: string }>({ method: 'POST', path: '/job-exports', body }),
    list: () => this.pages<JobExport>({ path: '/job-exports' }),
    revoke: (id: string) =>
      this.data<JobExport>({ method: 'DELETE', path: `/job-exports/${encodeURIComponent(id)}` }),
  };

  readonly writes = {
    get: (id: string) => this.data<WriteStatus>({ method: 'GET', path: `/writes/${encodeURIComponent(id)}` }),
  };

  /** Every record that matches, page after page. */
  list<List extends ListName>(
    integrationId: string,
    list: List,
    filters?: ListFilters<List>,
  ): AsyncGenerator<UnifiedRecordOf<List>> {
    return this.pages({ path: pathOf(list), query: filters, headers: { 'x-integration-id': integrationId } });
  }

  /**
   * Creates a candidate and their application. An equal request gives the first one's outcome. Given the job and not
   * only its id, it first checks the answers against the job's questions.
   */
  async apply(
    integrationId: string,
    job: string | Pick<UnifiedRecordOf<'ats_jobs'>, 'id' | 'screening_questions'>,
    body: z.input<typeof newAtsApplicationSchema>,
    options?: WriteOptions,
  ): Promise<Answer<UnifiedRecordOf<'ats_applications'>>> {
    const problems = typeof job === 'string' ? [] : checkAnswers(job, body.screening_question_answers);
    if (problems.length > 0) throw new AnswersRefused(problems);
    const jobId = typeof job === 'string' ? job : job.id;
    return this.send(
      integrationId,
      { method: 'POST', path: `/ats/jobs/${encodeURIComponent(jobId)}/applications`, body },
      options,
    );
  }

  /** `request` holds the ids in the route's path, and its body. */
  write<Action extends UnifiedAction>(
    integrationId: string,
    action: Action,
    request: UnifiedRequest<Action>,
    options?: WriteOptions,
  ): Promise<Answer<UnifiedResult<Action>>> {
    const { method, path, parameters } = routeOf(UNIFIED_WRITES[action]);
    const body = Object.fromEntries(Object.entries(request).filter(([name]) => !parameters.includes(name)));
    return this.send(integrationId, { method, path: fillPath(path, request), body }, options);
  }

  /** Calls `handler` for each unified change, in order and one at a time. It reconnects until it is closed. */
  follow(
    handler: (change: UnifiedChange) => unknown,
    options?: FollowOptions,
  ): Promise<{ close(): Promise<void> }> {
    return follow(this.options, changesOf, handler, options);
  }

  /** The same for joiners, movers and leavers, each as a webhook would bring it. */
  followEmployees(
    handler: (event: LifecycleEvent) => unknown,
    options?: FollowOptions,
  ): Promise<{ close(): Promise<void> }> {
    return follow(this.options, lifecycleOf, handler, options);
  }

  private send<Data>(
    integrationId: string,
    request: Call,
    { idempotencyKey }: WriteOptions = {},
  ): Promise<Answer<Data>> {
    return call(this.options, {
      ...request,
      headers: { 'x-integration-id': integrationId, 'idempotency-key': idempotencyKey },
    });
  }

  private async data<Data>(request: Call): Promise<Data> {
    return (await call<Data>(this.options, request)).data;
  }

  private async *pages<Item>(request: Omit<Call, 'method'>): AsyncGenerator<Item> {
    const { onWarning = console.warn } = this.options;
    let cursor: string | null = null;
    do {
      const query = { ...request.query, page_size: 250, cursor };
      const page: Answer<{ results: Item[]; next: string | null }> = await call(this.options, {
        ...request,
        method: 'GET',
        query,
      });
      if (cursor === null) for (const { message } of page.warnings) onWarning(message);
      yield* page.data.results;
      cursor = page.data.next;
    } while (cursor !== null);
  }
}
