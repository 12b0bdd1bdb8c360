/** One posting on a stand-in career site: its pages, what it has received, and the ways to make it misbehave. */
import { createFaults } from '../kit/faults.js';
import type { Hold, Reply, SandboxRequest } from '../kit/index.js';
import { htmlReply, input, type Site } from './site.js';
import { readForm, type Received } from './uploads.js';

interface Application extends Received {
  query: Record<string, string>;
}

const FAILURES = {
  /** HTTP 200, and nothing is kept. */
  'error-page': {
    keeps: false,
    reply: htmlReply('<p>Thank you for your interest. Your application could not be submitted.</p>'),
  },
  /** HTTP 500, although the application is kept. */
  'server-error': { keeps: true, reply: htmlReply('<h1>Internal Server Error</h1>', 500) },
  /** HTTP 200, and no word on the application, which is kept. */
  silence: { keeps: true, reply: htmlReply('<h1>Careers</h1>') },
};

const OFFLINE_PAGES = {
  gone: htmlReply('<h1>Not found</h1>', 404),
  notice: htmlReply('<p>This position is no longer available.</p>'),
  redirect: { status: 302, headers: { location: '/jobs' } },
  /** Not offline, but down for now. */
  outage: htmlReply('<h1>Service Unavailable</h1>', 503),
};

export interface Posting {
  url: string;
  /** Those that the employer has, in order. */
  applications: Application[];
  /** Changes the form. The question is a text field. */
  addQuestion(name: string, label: string, options?: { required?: boolean }): void;
  goOffline(how?: keyof typeof OFFLINE_PAGES): void;
  /** How submissions end from now on. */
  fail(how: keyof typeof FAILURES): void;
  /** Undoes `goOffline` and `fail`. */
  recover(): void;
  /** Keeps each application, but does not answer until released. */
  hold(): Hold;
}

export function createPosting(
  site: Site,
  url: string,
): Posting & { handle(request: SandboxRequest): Promise<Reply> } {
  const base = new URL(url).pathname;
  const applications: Application[] = [];
  const required = [...site.required];
  const afterKeeping = createFaults();
  let added = '';
  let offline: Reply | undefined;
  let failure: (typeof FAILURES)[keyof typeof FAILURES] | undefined;

  async function receive(request: SandboxRequest): Promise<Reply> {
    const received = await readForm(request);
    const missing = required.find((name) => !(name in received.fields) && !(name in received.files));
    if (missing) return htmlReply(`<p>The field ${missing} is required.</p>`, 422);
    if (failure?.keeps !== false) applications.push({ ...received, query: request.query });
    const reply =
      failure?.reply ?? htmlReply(`<h1>${site.thanks ?? 'We have received your application.'}</h1>`);
    await afterKeeping.faultFor(request)?.(() => Promise.resolve(reply), request);
    return reply;
  }

  return {
    url,
    applications,
    addQuestion(name, label, options) {
      added += input(name, label, options?.required ? 'required' : '');
      if (options?.required) required.push(name);
    },
    goOffline: (how = 'gone') => void (offline = OFFLINE_PAGES[how]),
    fail: (how) => void (failure = FAILURES[how]),
    recover: () => (offline = failure = undefined),
    hold: () => afterKeeping.faults.hold({ times: Infinity }),

    async handle(request) {
      const path = request.path.slice(base.length);
      if (offline) return offline;
      if (path === '/submit' && request.method === 'POST') return receive(request);
      const action = `${base}/submit?${new URLSearchParams(request.query).toString()}`;
      const page = site.pages[path]?.({ base, action, added });
      return page === undefined ? OFFLINE_PAGES.gone : htmlReply(page);
    },
  };
}
