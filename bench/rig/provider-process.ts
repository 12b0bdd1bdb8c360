import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { startKomboSandbox } from '../../sandbox/kombo/index.js';

// A Kombo that costs as little CPU as it can, so that the contenders are what is measured.
// A customer's id is `<name>:<number of records>`. POST /edit/<id> changes every hundredth record.
// A customer whose name begins with `slow` gets each page late. With `distinct`, no two records share an address.

const PAGE_SIZE = 250;
const SLOW_PAGE_MS = 2000;
const PAGES_CACHED = 400;

const sandbox = await startKomboSandbox();
const model = sandbox.addCustomer('ATS');
model.generate('ats_candidates', 1000);
const templates = model.list('ats_candidates').map(({ id, title, ...rest }) => JSON.stringify(rest).slice(1));
await sandbox.close();

const versions = new Map<string, number>();
const pages = new Map<string, Buffer>();

function recordAt(index: number, version: number): string {
  // Scattered as real ids are, so that no index is filled in order.
  const id = createHash('md5').update(String(index)).digest('hex').slice(0, 24);
  return `{"id":"${id}","title":"Engineer ${index % 100 === 0 ? version : 0}",${templates[index % templates.length]}`;
}

function pageAt(count: number, version: number, from: number, areDistinct: boolean): Buffer {
  const key = `${count} ${version} ${from} ${areDistinct}`;
  const cached = pages.get(key);
  if (cached) return cached;
  const end = Math.min(count, from + PAGE_SIZE);
  const rows = Array.from({ length: end - from }, (_, offset) => recordAt(from + offset, version)).map(
    (row, offset) => (areDistinct ? row.replaceAll('@', `.${from + offset}@`) : row),
  );
  const page = Buffer.from(
    `{"status":"success","data":{"next":${end < count ? `"${end}"` : 'null'},"results":[${rows.join()}]}}`,
  );
  if (pages.size > PAGES_CACHED) pages.clear();
  pages.set(key, page);
  return page;
}

const server = createServer((request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? '', 'http://provider');
  const [, edited] = pathname.split('/edit/');
  if (edited) {
    versions.set(edited, (versions.get(edited) ?? 0) + 1);
    return void response.end();
  }
  const customer = String(request.headers['x-integration-id']);
  const page = pageAt(
    Number(customer.split(':')[1]),
    versions.get(customer) ?? 0,
    Number(searchParams.get('cursor')),
    customer.startsWith('distinct'),
  );
  const limits = { 'ratelimit-limit': 1e6, 'ratelimit-remaining': 1e6, 'ratelimit-reset': 60 };
  const headers = { 'content-type': 'application/json', 'content-length': page.length, ...limits };
  const answer = () => response.writeHead(200, headers).end(page);
  if (customer.startsWith('slow')) setTimeout(answer, SLOW_PAGE_MS);
  else answer();
});
await once(server.listen(0, '127.0.0.1'), 'listening');
console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
