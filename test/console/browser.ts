import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { chromium } from 'playwright-core';
import { testChromiumPath } from '../../bench/rig/chromium.js';

const FLAGS = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export const launchBrowser = () => chromium.launch({ executablePath: testChromiumPath(), args: FLAGS });

/** A real browser on the stack's console. An error, an alert or a policy violation on any page fails the test. */
export function useConsole(stack) {
  let browser;
  let complaints = [];
  let expected = [];

  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterEach(async () => {
    const unexpected = complaints.filter((text) => !expected.some((pattern) => pattern.test(text)));
    await Promise.all(browser.contexts().map((context) => context.close()));
    [complaints, expected] = [[], []];
    expect(unexpected).toEqual([]);
  });
  afterAll(() => browser?.close());

  async function newPage(options = {}) {
    const context = await browser.newContext({ baseURL: stack.url, reducedMotion: 'reduce', ...options });
    context.setDefaultTimeout(20_000);
    context.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    context.on('weberror', (error) => complaints.push(String(error.error())));
    context.on('dialog', (dialog) => complaints.push(`A dialog opened: ${dialog.message()}`));
    await context.addInitScript(() =>
      addEventListener('securitypolicyviolation', ({ violatedDirective, sample }) =>
        console.error(`Violates ${violatedDirective}: ${sample}`),
      ),
    );
    return context.newPage();
  }

  return {
    newPage,
    /** Signed in by a one-time link, with the rights of `api`. */
    async open(path, api = stack.api) {
      const link = await api.call('POST', '/v1/session/link');
      const page = await newPage();
      await page.goto(path + link.path.slice(1));
      await page.getByRole('navigation', { name: 'Sections' }).waitFor({ state: 'attached' });
      return page;
    },
    /** Chromium logs each refused request as an error. This test means to cause some. */
    expectErrors: (pattern) => expected.push(pattern),
  };
}

export const sees = (scope, text) => scope.getByText(text).first().waitFor();
export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const follow = (scope, name) => scope.getByRole('link', { name }).first().click();
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
