import { describe, expect, test } from '@jest/globals';
import { connectFeed, json, people } from '../support/feeds.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const connect = (answer, settings = {}) => connectFeed(stack, answer, { key_fields: ['id'], settings });
const ROWS = people(25);

/** Ten rows from an offset, and the next offset if there are more. */
function from(offset = 0, rows = ROWS) {
  const end = Number(offset) + 10;
  return { rows: rows.slice(Number(offset), end), next: end < rows.length ? end : null };
}
const numbered = (page, first = 1, rows = ROWS) => from((Number(page ?? first) - first) * 10, rows);
const token = (next) => next && `t${next}`;
const byToken = (cursor) => from(cursor?.slice(1));

describe('paging that a feed declares is followed', () => {
  test.each(
    Object.entries({
      'a next URL': ({ at }, { headers }) =>
        json({
          results: from(at).rows,
          count: 25,
          next: from(at).next && `http://${headers.host}/export?at=${from(at).next}`,
        }),
      'a Link header': ({ at }) =>
        json(
          from(at).rows,
          from(at).next
            ? { link: `</export?at=0>; rel="first", </export?at=${from(at).next}>; rel="next"` }
            : {},
        ),
      'HAL links': ({ at }) =>
        json({
          _embedded: { jobs: from(at).rows },
          _links: from(at).next ? { next: { href: `?at=${from(at).next}` } } : {},
        }),
      'a list of links': ({ at }) =>
        json({
          items: from(at).rows,
          links: from(at).next ? [{ rel: 'next', href: `?at=${from(at).next}` }] : [],
        }),
      OData: ({ at }) =>
        json({
          value: from(at).rows,
          '@odata.nextLink': from(at).next ? `/export?at=${from(at).next}` : undefined,
        }),
      next_cursor: ({ cursor }) =>
        json({ data: byToken(cursor).rows, meta: { next_cursor: token(byToken(cursor).next) ?? '' } }),
      nextPageToken: ({ pageToken }) =>
        json({ jobs: byToken(pageToken).rows, nextPageToken: token(byToken(pageToken).next) }),
      pageInfo: ({ after }) =>
        json({
          data: {
            jobs: {
              nodes: byToken(after).rows,
              pageInfo: {
                hasNextPage: byToken(after).next !== null,
                endCursor: token(byToken(after).next ?? 25),
              },
            },
          },
        }),
      next_page: ({ page }) =>
        json({ jobs: numbered(page).rows, next_page: numbered(page).next && Number(page ?? 1) + 1 }),
      Atom: ({ at }) =>
        `<feed xmlns="http://www.w3.org/2005/Atom"><link rel="self" href="/"/>${from(at).next ? `<link rel="next" href="?at=${from(at).next}"/>` : ''}${from(
          at,
        )
          .rows.map(({ id }) => `<entry><id>${id}</id></entry>`)
          .join('')}</feed>`,
      'CSV with a Link header': ({ at }) => ({
        body: `id,name\n${from(at)
          .rows.map(({ id, name }) => `${id},${name}\n`)
          .join('')}`,
        headers: from(at).next ? { link: `<?at=${from(at).next}>; rel=next` } : {},
      }),
    }),
  )('%s', async (_, answer) => {
    const { run, source } = await connect(answer);
    expect(run).toMatchObject({ status: 'SUCCEEDED', added: 25, warnings: [] });
    expect(source.requests).toHaveLength(3);
  });

  const linked =
    (rows) =>
    ({ at }) =>
      json(
        { results: from(at, rows).rows, next: from(at, rows).next && `?at=${from(at, rows).next}` },
        { etag: '"same"' },
      );

  test.each([[['id']], [[]]])('rows that are pushed to a later page stay, with the key %j', async (key) => {
    const { serve, source } = await connectFeed(stack, linked(ROWS), { key_fields: key });
    const newer = people(12, (at) => ({ id: 100 + at, name: `Newcomer ${at}` }));
    expect(await serve(linked([...newer, ...ROWS]))).toMatchObject({ added: 12, changed: 0, removed: 0 });
    expect(source.requests.filter(({ headers }) => headers['if-none-match'])).toEqual([]);
  });

  test('but not to another origin', async () => {
    const other = await startReceiver();
    const { run } = await connect(json({ results: ROWS, next: `${other.url}/more` }));
    expect(run.error.reason).toMatch(`pointed to ${other.url}`);
    expect(other.requests).toEqual([]);
  });

  test('a cursor in a parameter of its own needs the setting', async () => {
    const answer = ({ resume }) => json({ jobs: byToken(resume).rows, next: token(byToken(resume).next) });
    expect((await connect(answer)).run.error).toMatchObject({
      reason: expect.stringMatching('same page'),
      action: expect.stringMatching('settings.paging'),
    });
    expect((await connect(answer, { paging: { type: 'cursor', param: 'resume' } })).run.added).toBe(25);
  });

  test('a later page that fails removes nothing', async () => {
    const { serve, ids } = await connect(linked(ROWS));
    for (const reply of [404, '', '<html>Oops</html>', json({ results: [], errors: ['timeout'] })])
      expect(await serve((query) => (query.at ? reply : linked(ROWS)(query)))).toMatchObject({
        status: 'FAILED',
        removed: 0,
        held: 0,
      });
    expect(await ids()).toHaveLength(25);
  });
});

describe('offsets and page numbers', () => {
  const { rows } = from(0);
  test.each([
    [{ total: 25 }, {}],
    [{ has_more: true }, {}],
    [{ meta: { pagination: { total_pages: 3 } } }, {}],
    [{ done: false }, {}],
    [{ last: false }, {}],
    [{}, { 'x-total-count': '25' }],
    [{}, { 'content-range': 'items 0-9/25' }],
  ])('a feed that says %j %j fails, and names paging', async (envelope, headers) => {
    const { serve, ids } = await connect(json({ items: ROWS }));
    expect(await serve(json({ items: rows, ...envelope }, headers))).toMatchObject({
      status: 'FAILED',
      removed: 0,
      held: 0,
      error: { action: expect.stringMatching('settings.paging') },
    });
    expect(await ids()).toHaveLength(25);
  });

  test.each([
    [{ items: ROWS, total: 25, has_more: false, next: null }, {}],
    [{ items: ROWS, company: { total: 900, status: 'failed' }, errors: [] }, {}],
    [{ items: ROWS, total: 99_000 }, { paging: 'none' }],
  ])('a whole list is taken as one (%#)', async (body, settings) => {
    expect((await connect(json(body), settings)).run).toMatchObject({ status: 'SUCCEEDED', added: 25 });
  });

  test.each([
    ['offsets with a total', 'offset', ({ offset }) => json({ items: from(offset).rows, total: 25 })],
    [
      "offsets with each page's count",
      { type: 'offset', param: 'skip' },
      ({ skip }) => json({ items: from(skip).rows, count: from(skip).rows.length }),
    ],
    ['pages from 1', 'page', ({ page }) => json(numbered(page).rows)],
    ['pages from 0', 'page', ({ page }) => json(numbered(page, 0).rows)],
    [
      'pages that end in 404',
      { type: 'page', start: 1 },
      ({ page }) => (page > 3 ? 404 : json(numbered(page).rows)),
    ],
    [
      'pages that end by repeating',
      { type: 'page', start: 1 },
      ({ page }) => json(numbered(Math.min(page, 3)).rows),
    ],
  ])('%s', async (_, paging, answer) => {
    expect((await connect(answer, { paging })).run).toMatchObject({
      status: 'SUCCEEDED',
      fetched: 25,
      added: 25,
    });
  });

  test.each([
    ['ignores the parameter', () => json({ items: rows, total: 25 }), 'same page'],
    [
      'stops short of its total',
      ({ offset }) => json({ items: offset >= 20 ? [] : from(offset).rows, total: 25 }),
      '25 records, of which 20',
    ],
  ])('a source that %s fails', async (_, answer, reason) => {
    expect((await connect(answer, { paging: 'offset' })).run.error.reason).toMatch(reason);
  });

  test.each([[['id']], [[]]])(
    'a row that slips between two pages is not removed, with the key %j',
    async (key) => {
      let live = ROWS;
      const answer = ({ page }) => json({ items: numbered(page, 1, live).rows, total: live.length });
      const { id, serve } = await connectFeed(stack, answer, {
        key_fields: key,
        settings: { paging: { type: 'page', start: 1 } },
      });
      const shifted = await serve((query) => {
        if (query.page === '2') live = ROWS.slice(1);
        return answer(query);
      });
      expect(shifted).toMatchObject({ status: 'SUCCEEDED', added: 0 });
      await serve(answer);
      expect(
        (await stack.api.differences(id)).map(({ type, fields }) => [
          type,
          fields.find(({ key }) => key === 'id').value,
        ]),
      ).toEqual([['removed', 1]]);
    },
  );
});

describe('an error inside HTTP 200', () => {
  const lines = (...rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join('');
  const some = ROWS.slice(0, 20);
  test.each([
    [
      json({ data: { jobs: ROWS } }),
      json({ errors: [{ message: 'timeout' }], data: { jobs: some } }),
      'timeout',
    ],
    [json({ jobs: ROWS }), json({ success: false, message: 'expired', jobs: [] }), 'expired'],
    [json({ jobs: ROWS }), json({ meta: { status: 503 }, jobs: some }), 'error report'],
    [lines(...ROWS), lines({ error: 'denied', request_id: 'r1' }), 'denied'],
    [lines(...ROWS), lines(...some, { error: { code: 504, message: 'upstream closed' } }), 'upstream closed'],
    [json(ROWS), json([{ errorCode: 'INVALID_SESSION', message: 'Session over' }]), 'Session over'],
    [json(ROWS), json({ error: 'Key hush-hush-token is revoked' }), 'Key [redacted] is revoked'],
  ])("fails with the source's message, and changes nothing (%#)", async (good, bad, message) => {
    const { serve, ids } = await connectFeed(stack, good, {
      key_fields: ['id'],
      credentials: { headers: { 'x-key': 'hush-hush-token' } },
    });
    expect(await serve(bad)).toMatchObject({
      status: 'FAILED',
      fetched: 0,
      removed: 0,
      held: 0,
      error: { reason: expect.stringContaining(message) },
    });
    expect(await ids()).toHaveLength(25);
  });

  test.each([
    [json({ errors: [], error: null, success: true, jobs: ROWS })],
    [json({ error: { code: 0, message: 'Fine' }, jobs: ROWS })],
    [lines(...people(25, () => ({ error: 'Payroll export failed', status: 'failed' })))],
  ])("is not an empty list of errors, nor a record's own field (%#)", async (body) => {
    expect((await connect(body)).run).toMatchObject({ status: 'SUCCEEDED', added: 25 });
  });
});

describe('a source that counts only for its first page', () => {
  const counting =
    (rows) =>
    ({ offset }) =>
      json({ jobs: from(offset, rows).rows, total: offset ? 0 : 25, pages: offset ? 0 : 3 });

  test('is read whole, and an empty page before its total removes nothing', async () => {
    const { run, serve, ids } = await connect(counting(ROWS), { paging: 'offset' });
    expect(run).toMatchObject({ status: 'SUCCEEDED', added: 25 });
    expect(await serve(counting(ROWS.slice(0, 20)))).toMatchObject({
      removed: 0,
      error: { reason: expect.stringContaining('25 records, of which 20') },
    });
    expect(await ids()).toHaveLength(25);
  });

  test('without its paging set is an incomplete setup, and no missing permission', async () => {
    const { id } = await connect(counting(ROWS), { mapping: 'jobs' });
    const { status, body } = await stack.api.request('GET', '/v1/ats/jobs', undefined, {
      'x-integration-id': id,
    });
    expect([status, body.error]).toMatchObject([
      409,
      { code: 'INTEGRATION.SETUP_INCOMPLETE', message: expect.stringContaining('settings.paging') },
    ]);
  });
});
