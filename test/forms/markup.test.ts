import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { BASICS, form, input } from '../../sandbox/careers/site.js';
import { outline, pageOf, parsed, useCareers } from './helpers.js';

const context = useCareers();
const folder = new URL('fixtures/', import.meta.url);

// Each page is written in the style of some hosted forms and form plugins, and lists its questions at the top.
test.each(readdirSync(folder))('reads %s', async (name) => {
  const [, expected, html] = /^<!-- expect\n(.*?)\n-->(.*)$/s.exec(
    readFileSync(new URL(name, folder), 'utf8'),
  );
  const stored = await parsed(context.drivers, context.careers.addPosting(pageOf(html)).url);
  expect(outline(stored.form)).toEqual(expected.split('\n'));
});

test.each([
  [
    'only a contact form',
    (page) => form(page, input('n', 'Name') + input('e', 'Email') + input('m', 'Message'), 'Send'),
    /no application form/,
  ],
  [
    'steps that the server turns',
    (page) => form(page, `<p>Step 1 of 2</p>${BASICS}`, 'Next'),
    /only once step 1 is sent/,
  ],
])('a page with %s has no form', async (_, html, reason) => {
  const { url } = context.careers.addPosting(pageOf(html));
  expect(await context.drivers.parse(url)).toEqual({
    status: 'no_form',
    reason: expect.stringMatching(reason),
  });
});
