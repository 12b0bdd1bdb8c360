// Needs Python, so it is not part of `npm test`. Run it with `npm run test:generated-client`.
import { execFile } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { tempDir } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);

test('a generated Python client lists employees and reads changes', async () => {
  const venv = tempDir();
  const env = { ...process.env, PATH: join(venv, 'bin') + delimiter + process.env.PATH, PYTHONPATH: venv };
  const run = (command, ...args) => promisify(execFile)(command, args, { env });
  await run('python3', '-m', 'venv', venv);
  await run('pip', 'install', '--quiet', '-r', 'test/generated-client/requirements.txt');
  const output = ['--meta', 'none', '--output-path', join(venv, 'syncline_client')];
  await run('openapi-python-client', 'generate', '--url', `${stack.url}/openapi.json`, ...output);

  const { id, customer } = await kombo.connect('HRIS', ['hris_employees']);
  const employees = customer.list('hris_employees');
  customer.update('hris_employees', employees[0].id, { job_title: 'Astronaut' });
  await stack.api.sync(id);
  const { stdout } = await run('python', 'test/generated-client/read.py', stack.url, API_KEY, id);
  const { ids, paths } = JSON.parse(stdout);
  expect(ids.toSorted()).toEqual(employees.map((employee) => employee.id).toSorted());
  expect(paths).toContainEqual(expect.objectContaining({ path: 'job_title', value: 'Astronaut' }));
}, 300_000);
