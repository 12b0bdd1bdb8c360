/**
 * Runs a test file on Node's own module loader, so that a worker loads and compiles the product once. Jest's sandbox
 * does both again for each file, and frees none of them. (jest-light-runner does the same, but ignores timeouts.)
 */
import { register } from 'node:module';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { createEmptyTestResult } from '@jest/test-result';
import { afterAll, getState, resetState, run } from 'jest-circus';
import { formatResultsErrors } from 'jest-message-util';
import { endFile } from './after-file.js';

register('./load-typescript.js', import.meta.url);
process.setSourceMapsEnabled(true);
const { prepareStackTrace } = Error;

export default async function runFile(globalConfig, config, _environment, _sandbox, path) {
  // Jest's own knows only the source maps of its sandbox.
  Error.prepareStackTrace = prepareStackTrace;
  resetState();
  const { testTimeout = getState().testTimeout, testNamePattern } = globalConfig;
  Object.assign(getState(), {
    testTimeout,
    testNamePattern: testNamePattern && RegExp(testNamePattern, 'i'),
  });
  afterAll(endFile);

  const uncaught = [];
  const onUncaught = (error) => uncaught.push(error?.stack ?? String(error));
  process.on('uncaughtException', onUncaught);
  try {
    await import(pathToFileURL(path));
    const { testResults, unhandledErrors } = await run();
    const errors = [...unhandledErrors, ...uncaught];
    const outside = errors.length > 0 ? [{ testPath: ['', 'outside any test'], errors }] : [];
    return summarize([...testResults, ...outside].map(toResult), globalConfig, config, path);
  } finally {
    process.off('uncaughtException', onUncaught);
  }
}

function toResult({ testPath: [, ...titles], status, errors, duration }) {
  return {
    ancestorTitles: titles.slice(0, -1),
    title: titles.at(-1),
    fullName: titles.join(' '),
    status: errors.length > 0 ? 'failed' : status === 'done' ? 'passed' : 'pending',
    failureMessages: errors,
    failureDetails: [],
    duration,
  };
}

function summarize(results, globalConfig, config, path) {
  const count = (wanted) => results.filter(({ status }) => status === wanted).length;
  return {
    ...createEmptyTestResult(),
    testResults: results,
    numPassingTests: count('passed'),
    numFailingTests: count('failed'),
    numPendingTests: count('pending'),
    failureMessage: formatResultsErrors(results, config, globalConfig, path),
  };
}
