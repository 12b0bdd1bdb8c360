import { spawnSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import config from '../../../jest.config.js';

test('a wrong value, a hang, an uncaught error and a failed hook each fail the run', () => {
  const { testRunner, transform, roots } = config;
  const settings = JSON.stringify({ testRunner, transform, roots, testMatch: ['**/runner/fixtures/*.ts'] });
  const jest = ['node_modules/jest/bin/jest.js', '--json', '--config', settings];
  const { status, stdout } = spawnSync(process.execPath, jest, { encoding: 'utf8' });

  const [{ assertionResults }] = JSON.parse(stdout).testResults;
  expect(
    assertionResults.map((result) => [result.fullName, result.status, result.failureMessages[0]]),
  ).toEqual([
    ['passes', 'passed', undefined],
    ['is wrong', 'failed', expect.stringMatching(/faults\.ts:5:/)],
    ['hangs', 'failed', expect.stringMatching(/Exceeded timeout of 10 ms/)],
    ['leaves a rejection behind', 'passed', undefined],
    ['a group lacks its server', 'failed', expect.stringMatching(/No server/)],
    ['outside any test', 'failed', expect.stringMatching(/Nobody caught this/)],
  ]);
  expect(status).toBe(1);
});
