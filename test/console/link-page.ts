import { join } from 'node:path';
import { expect } from '@jest/globals';
import axe from 'axe-core';
import { button, field, useConsole } from './browser.js';

/** Commands, settings, status codes, JSON and unfilled placeholders. */
const FOR_OPERATORS =
  /syncline|`|HTTP\b(?!:)|\b[45]0\d\b|[{}[\]]|settings\.|mapping\.|key_fields|invalid_client|undefined/i;
let pictures = 0;

/**
 * Waits for the screen with this heading, and checks what every screen must keep: it fits a phone, passes axe-core,
 * and says nothing that is meant for an operator. With LINK_SCREENSHOTS set to a folder, it also saves a picture.
 */
export async function screen(page, name, state = undefined) {
  await page.getByRole('heading', { name, exact: true, level: 1 }).waitFor();
  if (state) await page.locator(`main[data-state=${state}]`).waitFor();
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  const folder = process.env.LINK_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}-${pictures++}.png`), fullPage: true });
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  expect(await textOf(page)).not.toMatch(FOR_OPERATORS);
}

export const textOf = (page) => page.getByRole('main').innerText();

/** Reaches a control with Tab alone, and presses a key there. */
export async function byKeyboard(page, control, key = 'Enter') {
  await control.and(page.locator(':not([aria-disabled=true])')).waitFor({ state: 'attached' });
  for (
    let presses = 0;
    !(await control.evaluate((element) => element === document.activeElement));
    presses++
  ) {
    expect(presses).toBeLessThan(100);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press(key);
}

export const press = (page, name) => byKeyboard(page, button(page, name));

export async function upload(page, content, name = 'staff.csv') {
  await field(page, 'File').setInputFiles({
    name,
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(content),
  });
  await press(page, 'Upload');
}

/** Links, and a phone to open them on. */
export function useLinks(stack) {
  const { newPage, open, expectErrors } = useConsole(stack);
  const { api } = stack;
  return {
    open,
    expectErrors,
    invite: (terms = {}) =>
      api.call('POST', '/v1/connect/create-link', {
        end_user_organization_name: 'Acme',
        product_name: 'Jobly',
        ...terms,
      }),
    relink: (id, terms = {}) => api.call('POST', `/v1/integrations/${id}/relink`, terms),
    async visit({ link }, options = {}) {
      const page = await newPage({ viewport: { width: 375, height: 700 }, ...options });
      await page.goto(link);
      return page;
    },
    /** A request of the page's, without the page. */
    async send({ link }, method, path, body = undefined, choices = {}) {
      return api.request(method, path, body, {
        'x-connect-link': new URL(link).hash.slice(1),
        'x-file-choices': encodeURIComponent(JSON.stringify(choices)),
      });
    },
    setLink: ({ link }, assignment) =>
      stack.query(`update syncline.connect_links set ${assignment} where id = $1`, [
        new URL(link).pathname.split('/').at(-1),
      ]),
  };
}
