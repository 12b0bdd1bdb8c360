import { expect, test } from '@jest/globals';
import { eventually, uniqueId } from '../support/basics.js';
import { connectFeed, json, people } from '../support/feeds.js';
import { useStack } from '../support/stack.js';
import { workbook } from '../support/workbook.js';
import { button, field, follow, sees, useConsole } from './browser.js';

const stack = useStack();
const { open } = useConsole(stack);
const { api } = stack;

test('a file is uploaded, and its mapping corrected beside its rows', async () => {
  const id = uniqueId();
  await api.add({ id, provider: 'feed', key_fields: ['Staff no'] });
  const page = await open(`/integrations/${id}`);
  await sees(page, 'No file has been uploaded');
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Upload a file').click();
  const buffer = await workbook({
    Staff: [
      ['Staff no', 'Name', 'Contact', 'Status', 'Joined'],
      ['007', 'Zoë Adler', 'zoe@example.com', 'Away', '03/04/2024'],
    ],
  });
  await (await chooser).setFiles({ name: 'staff.xlsx', mimeType: 'application/octet-stream', buffer });
  await sees(page, 'Read 1 row from staff.xlsx.');
  await api.reaches(id, 'IDLE');

  await follow(page, 'Mapping');
  await sees(page, 'could be month first or day first');
  await field(page, '03/04/2025 is').selectOption('DMY');
  await sees(page, '2024-04-03');
  await page.getByLabel('Show the fields that no column fills').check();
  await field(page, 'Column for work_email').selectOption('Contact');
  await sees(page, 'zoe@example.com');
  await field(page, '"Away" means').selectOption('LEAVE');
  await button(page, 'Save the mapping').click();
  await eventually(async () =>
    expect(await api.all('/v1/hris/employees', { 'x-integration-id': id })).toMatchObject([
      {
        last_name: 'Adler',
        work_email: 'zoe@example.com',
        employment_status: 'LEAVE',
        start_date: '2024-04-03T00:00:00.000Z',
      },
    ]),
  );
});

test('an emptied field and a misspelt name are shown', async () => {
  const { id, serve } = await connectFeed(stack, json(people(30, () => ({ pay: 1 }))), {
    key_fields: ['id'],
    omit_fields: ['nmae'],
  });
  await serve(json(people(30)));
  await api.sync(id);
  const page = await open(`/integrations/${id}/settings`);
  await sees(page, '"pay" went empty');
  await sees(page, 'The nearest field is "name"');
});
