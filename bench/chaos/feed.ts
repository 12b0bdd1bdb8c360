import { createClock, startServer, type SandboxServer } from '../../sandbox/kit/index.js';
import type { Row } from './checks.js';
import { takeOne, type Customer } from './customer.js';

const ROWS = 120;
const PAGE_SIZE = 50;

/** Its pages are numbered, so a deletion during a listing shifts a row out of sight. */
export async function startPagedFeed(): Promise<Customer> {
  const rows: Row[] = Array.from({ length: ROWS }, (_, index) => ({ id: `row-${index}`, name: 'First' }));
  const sandbox: SandboxServer = await startServer(({ query }) => {
    const page = Number(query.page ?? 1);
    const next = page * PAGE_SIZE < rows.length ? `${sandbox.url}/rows?page=${page + 1}` : null;
    return { status: 200, body: { next, items: rows.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE) } };
  }, createClock());
  return {
    id: 'paged-feed',
    models: ['rows'],
    config: {
      provider: 'feed',
      settings: { url: `${sandbox.url}/rows` },
      key_fields: ['id'],
      schedule: { every: '5s' },
    },
    hasTimers: true,
    sandbox,
    list: () => structuredClone(rows),
    change(random, mark) {
      const roll = random.int(1, 100);
      if (roll <= 30 || rows.length < ROWS / 2) rows.push({ id: mark, name: mark });
      else if (roll <= 60) takeOne(random, rows);
      else random.pick(rows).name = mark;
      return undefined;
    },
  };
}
