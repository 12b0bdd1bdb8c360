import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import * as fields from '../../connectors/engine/fields.js';
import { verifyWebhook } from '../../sdk/index.js';
import { signedWebhook } from '../../testing/index.js';
import { tempDir } from '../support/basics.js';
import { startCommand } from '../support/command.js';

test("the manual's test of a handler runs as it is written, and leaves the app's own database alone", async () => {
  const [, example] = /```ts\n([^]*?)```/.exec(readFileSync('docs/testing.md', 'utf8'));
  const bin = join(tempDir(), 'handler.mjs');
  const kit = JSON.stringify(join(process.cwd(), 'dist/testing/index.js'));
  writeFileSync(
    bin,
    `let yourHandler;
    const heard = new Promise((resolve) => (yourHandler = resolve));
    ${example.replace("'syncline/testing'", kit).replace('console.log', 'yourHandler')}
    console.log((await heard).data.employee.job_title);
    await stream.close();
    await Promise.all([syncline.stop(), bamboo.close()]);`,
  );
  const ran = await startCommand([], { DATABASE_URL: 'not a database' }, { bin }).ended;
  expect(ran).toMatchObject({ stdout: 'Head baker\n', stderr: '', code: 0 });
}, 120_000);

test('a signed webhook passes the check with its secret, and with no other', () => {
  const [secret, other] = ['a', 'b'].map((fill) => `whsec_${fill.repeat(32)}`);
  const { body, headers } = signedWebhook(secret, 'test', { message: 'Hello' });
  expect(verifyWebhook(secret, body, headers)).toMatchObject({
    eventType: 'test',
    data: { message: 'Hello' },
  });
  expect(() => verifyWebhook(other, body, headers)).toThrow();
});

test('the manual names every helper for fields', () => {
  const manual = readFileSync('docs/custom-providers.md', 'utf8');
  expect(Object.keys(fields).filter((name) => !new RegExp(`\`${name}\\b`).test(manual))).toEqual([]);
});
