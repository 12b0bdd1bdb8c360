import { expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { useStack } from '../support/stack.js';
import { sees } from './browser.js';
import { press, screen, upload, useLinks } from './link-page.js';

const stack = useStack();
const { invite, relink, visit, setLink, expectErrors } = useLinks(stack);

const FIRST = 'Staff no,Name\n71,Ann Lee\n75,Bo Chan\n';
const SECOND = `${FIRST}79,Cy Dorn\n`;

/** The server gets the next such request, and the page never hears of it. */
async function loseAnswer(page, path, meanwhile = async () => {}) {
  expectErrors(/ERR_FAILED|ERR_INTERNET_DISCONNECTED/);
  async function lose(route) {
    await route.fetch();
    await meanwhile();
    await route.abort();
  }
  await page.route(({ pathname }) => pathname === path, lose, { times: 1 });
}
async function withFirstFile(terms = {}) {
  const made = await invite({ integration_tool: 'feed', ...terms });
  const page = await visit(made);
  await upload(page, FIRST);
  await press(page, 'Accept this file');
  await sees(page, 'Jobly now has 2 entries');
  return { made, page };
}

test('a file whose acceptance got no answer is not shown as waiting to be accepted', async () => {
  expectErrors(/ERR_FAILED/);
  const page = await visit(await invite({ integration_tool: 'feed' }));
  // Playwright cannot pass on a request whose body is a file.
  await page.evaluate(() => {
    const { fetch } = window;
    window.fetch = async (url, options) => {
      const response = await fetch(url, options);
      if (url.startsWith('/v1/link/file?')) throw new TypeError('Failed to fetch');
      return response;
    };
  });
  await upload(page, FIRST);
  await press(page, 'Accept this file');
  await sees(page, 'Jobly now has 2 entries');
  await press(page, 'Upload another file');
  await upload(page, SECOND);
  await press(page, 'Accept this file');
  await sees(page, 'Jobly now has 3 entries');
  await page.reload();
  await screen(page, 'Your file has been read');
});

test("a reload in a second file's preview does not report the first file's success", async () => {
  const { page } = await withFirstFile();
  await press(page, 'Upload another file');
  await upload(page, SECOND);
  await sees(page, '1 person joins');
  await page.reload();
  await screen(page, 'Upload a staff file');
  await press(page, 'Cancel');
  await sees(page, 'Jobly now has 2 entries');
});

test('a visitor whose finishing got no answer still reaches the return URL', async () => {
  const { made, page } = await withFirstFile({ return_url: `${stack.url}/back` });
  await page.route('**/back?*', (route) => route.fulfill({ body: 'Back' }));
  await loseAnswer(page, '/v1/link/finish', () => page.context().setOffline(true));
  await press(page, 'Finish');
  await sees(page, 'Check your internet connection');
  await page.context().setOffline(false);
  await eventually(() => expect(page.url()).toContain(`/back?integration_id=${made.integration_id}&token=`));
});

test("one tab's file does not pass for another's, and a link that expires in a preview takes none", async () => {
  expectErrors(/status of 40[19]/);
  const { made } = await withFirstFile();
  const next = await relink(made.integration_id);
  const [one, other] = [await visit(next), await visit(next)];
  await upload(one, SECOND);
  await upload(other, `${FIRST}83,Di Egan\n`);
  await sees(other, 'Di Egan (83)');
  await press(one, 'Accept this file');
  await sees(one, 'Jobly now has 3 entries');
  await press(other, 'Accept this file');
  await sees(other, 'Something has changed meanwhile');
  await sees(other, 'Cy Dorn (79)');
  await setLink(next, 'expires_at = now()');
  await screen(other, 'This link has expired');
});
