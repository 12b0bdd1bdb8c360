import { expect, test } from '@jest/globals';
import { form } from '../../sandbox/careers/site.js';
import { outline, pageOf, parsed, useCareers } from './helpers.js';
import { LAYOUTS, PERSON } from './layouts.js';

const context = useCareers();

test.each(Object.entries(LAYOUTS))('reads %s', async (_, [html, questions]) => {
  const { url } = context.careers.addPosting(pageOf((page) => form(page, PERSON + html)));
  expect(outline((await parsed(context.drivers, url)).form).slice(2)).toEqual(questions);
});
