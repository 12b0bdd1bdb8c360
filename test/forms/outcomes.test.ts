import { afterAll, expect, test } from '@jest/globals';
import { BASICS, form, input } from '../../sandbox/careers/site.js';
import { apply, BASIC_ANSWERS, pageOf, parsed, startDrivers, useCareers, writesTo } from './helpers.js';

const context = useCareers();
const impatient = startDrivers({ confirmationMs: 2000 });
afterAll(impatient.close);

const isJpeg = (bytes) => bytes.subarray(0, 3).toString('hex') === 'ffd8ff';

/** Postings of one site have one form, so one parse serves them all. */
let plainForm;
async function plain(site = 'plain', drivers = context.drivers) {
  plainForm ??= await parsed(context.drivers, context.careers.addPosting('plain').url);
  const posting = context.careers.addPosting(site);
  const send = (options) => apply(drivers, { ...plainForm, url: posting.url }, BASIC_ANSWERS, options);
  return { posting, send };
}

test.each([
  ['error-page', 'rejected', 0],
  ['server-error', 'unknown', 1],
  ['silence', 'unknown', 1],
])('a submission that ends in %s is %s, with a screenshot', async (failure, status, kept) => {
  const { posting, send } = await plain('plain', failure === 'silence' ? impatient : context.drivers);
  posting.fail(failure);
  const result = await send();
  expect(result).toMatchObject({ status, intents: 1 });
  expect(isJpeg(result.screenshot)).toBe(true);
  expect(posting.applications).toHaveLength(kept);
  expect(writesTo(context.careers, posting)).toHaveLength(1);
});

test('a site that hangs after the press gives an unknown outcome', async () => {
  const { posting, send } = await plain('plain', impatient);
  const hold = posting.hold();
  const result = await send();
  hold.release();
  expect(result.status).toBe('unknown');
  expect(isJpeg(result.screenshot)).toBe(true);
  expect(posting.applications).toHaveLength(1);
});

test('a connection that breaks after the application arrived does not make the browser resend it', async () => {
  const { posting, send } = await plain();
  context.careers.faults.drop({ when: ({ method }) => method === 'POST', afterHandling: true });
  expect((await send()).status).toBe('unknown');
  expect(posting.applications).toHaveLength(1);
});

test('an abort is retryable before the press, and unknown after it', async () => {
  const { posting, send } = await plain();
  expect(await send({ signal: AbortSignal.abort() })).toMatchObject({ status: 'retryable', intents: 0 });
  const hold = posting.hold();
  const controller = new AbortController();
  void hold.arrived.then(() => controller.abort());
  expect(await send({ signal: controller.signal })).toMatchObject({ status: 'unknown', intents: 1 });
  hold.release();
  expect(posting.applications).toHaveLength(1);
});

test('nothing is sent if the intent cannot be recorded', async () => {
  const { posting, send } = await plain();
  const beforeIrreversibleStep = () => Promise.reject(new Error('The database is down'));
  await expect(send({ beforeIrreversibleStep })).rejects.toThrow('The database is down');
  expect(writesTo(context.careers, posting)).toEqual([]);
});

test.each([
  ['a CAPTCHA', 'captcha', 'captcha', /CAPTCHA/],
  ['a login', 'login', 'login', /log in/],
  [
    'a new required question',
    pageOf((page) => form(page, BASICS + input('pay', 'Salary *'))),
    'form_changed',
    /requires "Salary"/,
  ],
  [
    'a field that now asks something else',
    pageOf((page) => form(page, BASICS.replace('Full name', 'Nickname').replace('required', ''))),
    'form_changed',
    /no longer asks "Full name"/,
  ],
  [
    'an answer that is too long',
    pageOf((page) => form(page, BASICS.replace('required', 'maxlength="5"'))),
    'rejected',
    /"Full name" is longer/,
  ],
  [
    'an answer that breaks a pattern',
    pageOf((page) => form(page, BASICS.replace('required', 'pattern="[0-9]+"'))),
    'rejected',
    /answer to "Full name"/,
  ],
])('%s stops a submission before anything is sent', async (_, site, status, reason) => {
  const { posting, send } = await plain(site);
  const result = await send();
  expect(result).toMatchObject({ status, reason: expect.stringMatching(reason), intents: 0 });
  expect(isJpeg(result.screenshot)).toBe(true);
  expect(writesTo(context.careers, posting)).toEqual([]);
});

test('thanks that come before the server refuses are no confirmation', async () => {
  const script = `<script>document.forms[0].onsubmit = ({ target }) => {
    fetch(target.action, { method: 'POST', body: new FormData(target) });
    document.body.textContent = 'Thank you for applying!';
    return false;
  }</script>`;
  const { send } = await plain({ ...pageOf((page) => form(page, BASICS) + script), required: ['missing'] });
  expect((await send()).status).toBe('unknown');
});

test.each([
  ['gone', 'offline'],
  ['notice', 'offline'],
  ['redirect', 'offline'],
  ['outage', 'retryable'],
])('a posting in the state "%s" parses as %s', async (how, status) => {
  const posting = context.careers.addPosting('plain');
  posting.goOffline(how);
  expect((await context.drivers.parse(posting.url)).status).toBe(status);
});
