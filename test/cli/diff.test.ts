import { afterAll, expect, test } from '@jest/globals';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const ENTRY = fileURLToPath(new URL('diff-entry.js', import.meta.url));
const FILES = {
  'old.csv': 'id,name,city,pay\n007,Ann,Köln,100\n2,Bo,Oslo,200\n3,Cy,Rome,300\n',
  'new.csv': 'id,name,city,pay\n4,Di,Lyon,400\n2,Bo,Oslo,250\n007,Ann,Bonn,100\n',
  'excel.csv': Buffer.from(
    '\ufeffsep=;\r\nPay; NAME ;Id;City\r\n300;Cy;3;Rome\r\n;;;\r\n200;Bo;2;Oslo\r\n100;Ann;007;Köln\r\n',
    'utf16le',
  ),
  'typed.csv': 'ID,Pay,Open,Code,Note\n1234567890123456789,1200.50,TRUE,007,\n',
  'typed.json': '{"jobs":[{"id":1234567890123456789,"pay":1200.5,"open":true,"code":"007","note":null}]}',
  'two-lists.json': '{"jobs":[{"id":1234567890123456788}],"offices":[{"id":1}]}',
  'iso.csv': 'id,start\n1,2025-04-03\n',
  'slashes.csv': 'id,start\n1,03/04/2025\n',
  'cut.json': '[{"id":1},{"id"',
  'escape.json': '[{"id":"\\u001b[2J"}]',
  'none.json': '[]',
  'monitor.json': '{"monitoring":{"fields":[{"fieldName":"id","isKeyField":true,"operator":"added"}]}}',
  'long.csv': `id,name\n${Array.from({ length: 20_000 }, (_, id) => `${id},Ann\n`).join('')}`,
};

const cwd = mkdtempSync(join(tmpdir(), 'syncline-diff-'));
for (const [name, content] of Object.entries(FILES)) writeFileSync(join(cwd, name), content);
afterAll(() => rmSync(cwd, { recursive: true }));

/** Arguments are separated by spaces, unless in single quotes. */
function diff(commandLine, options = {}) {
  const args = commandLine.match(/'[^']*'|\S+/g).map((arg) => arg.replaceAll("'", ''));
  const settings = { cwd, encoding: 'utf8', env: { NO_COLOR: '1' }, ...options };
  const { status, stdout, stderr } = spawnSync(process.execPath, [ENTRY, ...args], settings);
  return { status, stdout, stderr };
}

const SAME = { status: 0, stdout: 'No differences\n', stderr: '' };

test('prints each difference and a summary, and exits with 1', () => {
  expect(diff('old.csv new.csv --key id')).toEqual({
    status: 1,
    stderr: '',
    stdout: `+ rows 4
    id: "4"
    name: "Di"
    city: "Lyon"
    pay: "400"
~ rows 2  Bo
    pay: "200" → "250"
~ rows 007  Ann
    city: "Köln" → "Bonn"
- rows 3
    id: "3"
    name: "Cy"
    city: "Rome"
    pay: "300"

1 added, 2 changed, 1 removed
`,
  });
});

test("colours are ours alone: a record's escape codes are printed as text", () => {
  const { stdout } = diff('none.json escape.json --key id', { env: { FORCE_COLOR: '1' } });
  expect(stdout.split('\n')[0]).toBe('\x1b[32m+ rows \\u001b[2J\x1b[39m');
});

test('an Excel export of the same rows is no different', () => {
  expect(diff('old.csv excel.csv')).toEqual(SAME);
  expect(diff('excel.csv old.csv --key id --json')).toEqual({ ...SAME, stdout: '{"differences": []}\n' });
});

test('a CSV equals the JSON that it was made from, either way round', () => {
  expect(diff('typed.csv typed.json')).toEqual(SAME);
  expect(diff('typed.json - --key id', { input: FILES['typed.csv'] })).toEqual(SAME);
});

test('--json keeps a 19-digit id as written', () => {
  expect(diff('two-lists.json typed.json --records-path jobs --key id --types removed --json').stdout).toBe(
    `{"differences": [
  {"type":"removed","model":"rows","recordId":"1234567890123456788","fields":[{"key":"id","value":1234567890123456788}]}
]}
`,
  );
});

test.each([
  ['--key id --key city', ['4|Lyon', '007|Bonn', '2|Oslo', '3|Rome', '007|Köln']],
  ['--key id --ignore pay,city', ['4', '3']],
  ['--key id --fields Pay --types changed', ['2']],
  ["--key id --where 'pay >= 250' --where 'city not contains o'", []],
  ["--key id --where 'pay > 300' --where 'name starts_with a' --any", ['4', '007']],
  ['--monitor monitor.json', ['4']],
])('%s', (flags, ids) => {
  const { status, stdout } = diff(`old.csv new.csv --json ${flags}`);
  expect(JSON.parse(stdout).differences.map(({ recordId }) => recordId)).toEqual(ids);
  expect(status).toBe(ids.length > 0 ? 1 : 0);
});

test('warnings name the flag that settles them', () => {
  const command = "iso.csv slashes.csv --key id --where 'start after 2025-04-01'";
  expect(diff(command)).toEqual({
    status: 0,
    stdout: 'No differences (1 filtered out)\n',
    stderr: expect.stringContaining('Set --date-order to MDY or DMY.'),
  });
  expect(diff(`${command} --date-order DMY`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^warning: The changes to "start" look like the same values in another format/,
    ),
  });
});

test.each([
  ['old.csv', "missing required argument 'new'"],
  ['old.csv new.csv --kye id', "unknown option '--kye'"],
  ['old.csv missing.csv', 'missing.csv does not exist'],
  ['none.json cut.json --json', 'cut.json ends in the middle of its JSON'],
  ['typed.json two-lists.json', 'Set --records-path to "jobs" or "offices".'],
  [
    'old.csv new.csv --key sku',
    '--key names "sku", which no record has. The fields are: id, name, city, pay.',
  ],
  ['old.csv new.csv --types edited', '--types takes added, changed, removed; not "edited".'],
  ["old.csv new.csv --where 'pay > lots'", 'GREATER_THAN on "pay" needs a number, not "lots"'],
  ['old.csv new.csv --where pay', 'is not FIELD OPERATOR VALUE'],
])('%s is trouble', (commandLine, message) => {
  expect(diff(commandLine)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('--help is no trouble', () => {
  expect(diff('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--records-path') });
});

test('stops quietly when the reader leaves, as head does', async () => {
  const child = spawn(process.execPath, [ENTRY, 'none.json', 'long.csv'], { cwd });
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
});
