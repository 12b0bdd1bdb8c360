import { afterAll, beforeAll, expect } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { testChromiumPath } from '../../bench/rig/chromium.js';
import { createFormDrivers } from '../../forms/index.js';
import { HttpClient } from '../../connectors/http/client.js';
import { OutboundGuard } from '../../connectors/http/guard.js';
import { questionsOf, validateAnswers } from '../../core/forms/index.js';
import { startCareersSandbox } from '../../sandbox/careers/index.js';

/** Every byte value, so that any re-encoding on the way shows. */
export const RESUME_BYTES = Buffer.from(Array.from({ length: 2048 }, (_, index) => index % 256));
export const RESUME = {
  name: 'ada.pdf',
  content_type: 'application/pdf',
  data: RESUME_BYTES.toString('base64'),
};
export const RECEIVED_RESUME = { name: 'ada.pdf', type: 'application/pdf', bytes: RESUME_BYTES };
export const BASIC_ANSWERS = { 'Full name': 'Ada Lovelace', Email: 'ada@example.com' };

/** Allows 127.0.0.1 alone, and resolves only the given names. */
export function loopbackGuard(names = {}, lookups = []) {
  return new OutboundGuard(['127.0.0.1/32'], async (host) => {
    lookups.push(host);
    if (names[host]) return [{ address: names[host], family: 4 }];
    throw Object.assign(new Error(`getaddrinfo ENOTFOUND ${host}`), { syscall: 'getaddrinfo' });
  });
}

export function startDrivers({ guard = loopbackGuard(), ...settings } = {}) {
  const http = new HttpClient(guard);
  const drivers = createFormDrivers({ http, chromiumPath: testChromiumPath(), patienceMs: 500, ...settings });
  return { ...drivers, close: () => Promise.all([drivers.close(), http.close()]) };
}

/** Career sites and drivers for the length of a test file. */
export function useCareers(settings = {}) {
  const context = {};
  beforeAll(async () => {
    context.careers = await startCareersSandbox();
    context.drivers = startDrivers(settings);
  });
  afterAll(() => Promise.all([context.drivers?.close(), context.careers?.close()]));
  return context;
}

export const pageOf = (html, pages = {}) => ({
  required: [],
  pages: { '': typeof html === 'string' ? () => html : html, ...pages },
});

export async function parsed(drivers, url) {
  const { status, ...result } = await drivers.parse(url);
  expect([status, result.reason]).toEqual(['parsed', undefined]);
  // As it comes back from a database.
  return JSON.parse(JSON.stringify({ ...result, url }));
}

/** One line for each question: label, required mark, type, key, options and condition. */
export function outline(form) {
  return questionsOf(form).map((question) => {
    const { label, required, question_type, unified_key, options, display_when: when } = question;
    const parts = [
      `${label}${required ? '*' : ''}: ${question_type}`,
      unified_key,
      options && `[${options.map((option) => option.label).join(', ')}]`,
      when && `if ${when.question_id} = ${JSON.stringify(when.answer_equals)}`,
    ];
    return parts.filter(Boolean).join(' ');
  });
}

/** Takes answers by the labels of questions and options. `intents` counts the irreversible steps announced. */
export async function apply(drivers, posting, byLabel, options = {}) {
  const answers = Object.entries(byLabel).map(([label, value]) => {
    const question = questionsOf(posting.form).find((question) => question.label === label);
    const idOf = (text) => question.options?.find((option) => option.label === text).id ?? text;
    return {
      question_id: question.question_id,
      answer: Array.isArray(value) ? value.map(idOf) : idOf(value),
    };
  });
  expect(validateAnswers(posting.form, answers)).toEqual([]);
  let intents = 0;
  // A failed comparison would print every byte of a screenshot.
  const { screenshot, ...result } = await drivers.submit(
    { ...posting, answers, candidateEmail: 'ada@example.com' },
    { beforeIrreversibleStep: async () => void intents++, ...options },
  );
  return Object.defineProperty({ ...result, intents }, 'screenshot', { value: screenshot });
}

export const writesTo = (careers, posting) =>
  careers.requests.filter(
    ({ method, path }) => method !== 'GET' && path.startsWith(`${new URL(posting.url).pathname}/`),
  );

export function bundle(entry) {
  const build = `const { build } = await import('vite');
    const lib = { entry: '${entry}', formats: ['iife'], name: 'page' };
    const define = { 'process.env.NODE_ENV': '"production"' };
    const [{ output }] = await build({ configFile: false, logLevel: 'silent', define, build: { lib, write: false } });
    process.stdout.write(output[0].code);`;
  return execFileSync(process.execPath, ['--input-type=module', '-e', build], {
    encoding: 'utf8',
    maxBuffer: 2 ** 24,
  });
}
