import { afterAll, expect, test } from '@jest/globals';
import { startBoardSandbox } from '../../sandbox/greenhouse/board.js';

const sandbox = await startBoardSandbox({ now: () => new Date('2030-01-01T12:00:00Z') });
afterAll(() => sandbox.close());
const get = (token, query = '?content=true') => fetch(`${sandbox.url}/boards/${token}/jobs${query}`);

test('lists every post, with content only on request', async () => {
  const board = sandbox.addBoard('fernhill');
  const { jobs, meta } = await (await get('fernhill')).json();
  expect([jobs, meta]).toEqual([board.list(), { total: 6 }]);
  expect(String(jobs[0].id)).toMatch(/^\d{12}$/);
  expect((await (await get('fernhill', '')).json()).jobs[0]).not.toHaveProperty('content');
  expect((await get('unknown')).status).toBe(404);
});

test('posts are added, edited and removed, and their content is escaped once', async () => {
  const board = sandbox.addBoard('quillstone', { posts: 2 });
  const [edited, removed] = board.list();
  board.update(edited.id, { title: 'Chef' });
  board.remove(removed.id);
  board.add({ content: '<p>R&amp;D</p>' });
  expect((await (await get('quillstone')).json()).jobs).toMatchObject([
    { id: edited.id, title: 'Chef', content: edited.content, updated_at: '2030-01-01T07:00:00-05:00' },
    { content: '&lt;p&gt;R&amp;amp;D&lt;/p&gt;' },
  ]);
});
