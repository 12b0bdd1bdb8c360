import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { HARVEST_LISTS, startHarvestSandbox } from '../../sandbox/greenhouse/harvest/index.js';

// A Harvest that costs as little CPU as it can. It has as many candidates, each with an application, as its argument
// says. Its other lists are the stand-in's own. A request for /rename gives every stage a new name.

const PEOPLE = Number(process.argv[2]);
const PAGE_SIZE = 500;

const sandbox = await startHarvestSandbox();
const lists = new Map(HARVEST_LISTS.map((name) => [name, sandbox.list(name)]));
await sandbox.close();

const FIELDS: Record<string, (index: number) => object> = {
  candidates: (index) => ({
    id: 1e6 + index,
    last_name: `Name ${index % 5000}`,
    email_addresses: [{ value: `person-${index}@example.com`, type: 'personal' }],
  }),
  applications: (index) => ({
    id: 2e6 + index,
    candidate_id: 1e6 + Math.max(index, lists.get('candidates')?.length ?? 0),
  }),
};

const pages = new Map<string, Buffer[]>();
function publish(name: string, rows: object[]): void {
  const fieldsAt = FIELDS[name];
  const total = fieldsAt ? PEOPLE : rows.length;
  // The first keep their ids, which interviews and offers refer to.
  const rowAt = (index: number) => rows[index] ?? { ...rows[index % rows.length], ...fieldsAt?.(index) };
  const pageAt = (from: number) =>
    Array.from({ length: Math.min(PAGE_SIZE, total - from) }, (_, at) => rowAt(from + at));
  const count = Math.max(1, Math.ceil(total / PAGE_SIZE));
  pages.set(
    name,
    Array.from({ length: count }, (_, page) => Buffer.from(JSON.stringify(pageAt(page * PAGE_SIZE)))),
  );
}
for (const [name, rows] of lists) publish(name, rows);

let renames = 0;
function renameStages(): void {
  const stages = lists.get('job_interview_stages') ?? [];
  renames++;
  publish(
    'job_interview_stages',
    stages.map((stage) => ({ ...stage, name: `${String(stage.name)} ${renames}` })),
  );
}

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? '', 'http://provider');
  response.setHeader('content-type', 'application/json');
  if (pathname === '/token')
    return void response.end('{"token_type":"Bearer","access_token":"bench","expires_in":3600}');
  if (pathname === '/rename') renameStages();
  const list = pages.get(pathname.replace('/v3/', '')) ?? [];
  const page = Number(searchParams.get('cursor'));
  if (page + 1 < list.length) response.setHeader('link', `<${pathname}?cursor=${page + 1}>; rel="next"`);
  response.end(list[page] ?? '[]');
});
await once(server.listen(0, '127.0.0.1'), 'listening');
console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
