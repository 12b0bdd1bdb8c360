import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLBuilder } from 'fast-xml-parser';
import { dryRun } from '../../cli/try/dry-run.js';
import { createClock, startServer } from '../../sandbox/kit/index.js';

const sample = (name) => JSON.parse(readFileSync(join(process.env.SAMPLES_DIR, name), 'utf8'));

/** By provider: the body that answers a request. `example` is its spec's. */
const ANSWERS = {
  greenhouse: ({ path }, example) => (path.endsWith('/token') ? { access_token: 'token' } : (example ?? [])),
  'greenhouse-board'({ path }) {
    const { jobs } = sample('job-board-jobs-content.json');
    return path.endsWith('/jobs') ? { jobs } : { ...sample('job-board-job-questions.json'), id: jobs[0].id };
  },
  bamboohr: (_, example) => example ?? [],
  personio({ path }, example, { exampleFor }) {
    if (path === '/v1/auth') return { data: { token: 'token' } };
    if (path === '/xml') return new XMLBuilder().build({ 'workzag-jobs': { position: example.posting } });
    if (!path.endsWith('/attributes')) return { ...example, metadata: undefined };
    // Its own example ticks only five.
    const [{ attributes }] = exampleFor({ method: 'GET', path: '/v1/company/employees' }).data;
    return { data: Object.keys(attributes).map((key) => ({ key })) };
  },
};

export const hasExamples = (name) =>
  name in ANSWERS && (name !== 'greenhouse-board' || Boolean(process.env.SAMPLES_DIR));

export const trialOf = (provider, { credentials, settings, models }, pages) =>
  dryRun(provider, {
    credentials,
    settings,
    models: models ?? Object.keys(provider.models),
    pages,
    allowedRanges: ['127.0.0.1/32'],
  });

/** The unified lists that a provider's definition makes of its vendor's own examples. */
export async function mapExamples(provider, judge, { credentials, settings }) {
  const answer = (request) => ({
    status: 200,
    body: ANSWERS[provider.name](request, judge?.exampleFor(request), judge),
  });
  const server = await startServer(answer, createClock());
  const urls = Object.entries(settings)
    .filter(([key]) => key.endsWith('_url'))
    .map(([key, url]) => [key, server.url + new URL(url).pathname]);
  const { lists } = await trialOf(
    provider,
    { credentials, settings: { ...settings, ...Object.fromEntries(urls) } },
    2,
  ).finally(server.close);
  return lists.filter(({ records, faults }) => records.length + faults.length > 0);
}
