import { afterAll, expect, test } from '@jest/globals';
import { Kombo } from '@kombo-api/sdk';
import * as parsers from '@kombo-api/sdk/models';
import { signWebhook, startKomboSandbox } from '../../sandbox/kombo/index.js';
import { idsOf, startReceiver } from './helpers.js';

const kombo = await startKomboSandbox();
const receiver = await startReceiver(() => ({ status: 202 }));
kombo.webhooks.url = receiver.url;
const customers = {
  ats: kombo.addCustomer('ATS'),
  hris: kombo.addCustomer('HRIS'),
  lms: kombo.addCustomer('LMS'),
};
afterAll(() => Promise.all([kombo.close(), receiver.close()]));

const sdkFor = ({ id }) => new Kombo({ api_key: kombo.apiKey, integration_id: id, server_url: kombo.url });

const KNOWN = {
  ats: 'jobs applications candidates interviews offers users roles tags application_stages rejection_reasons',
  hris: `employees employments groups locations legal_entities absences absence_types time_off_balances timesheets
    employee_document_categories performance_reviews performance_review_cycles staffing_entities`,
};
const lists = Object.entries(KNOWN).flatMap(([group, names]) =>
  names.split(/\s+/).map((name) => [group, name]),
);

test.each(lists)("Kombo's SDK pages through %s %s", async (group, name) => {
  const method = `get_${name}`.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  const rows = [];
  for await (const page of await sdkFor(customers[group])[group][method]({ page_size: 3 })) {
    rows.push(...page.result.data.results);
  }
  expect(rows.length).toBeGreaterThan(0);
  expect(idsOf(rows)).toEqual(idsOf(customers[group].list(`${group}_${name}`)));
});

test("Kombo's SDK reads generated records and the error envelope", async () => {
  const ats = kombo.addCustomer('ATS');
  ats.generate('ats_candidates', 1000);
  expect((await sdkFor(ats).ats.getCandidates({})).result.data.results).toHaveLength(100);
  ats.fail('INTEGRATION.MODEL_DISABLED');
  await expect(sdkFor(ats).ats.getJobs({})).rejects.toMatchObject({
    name: 'KomboAtsError',
    error: { code: 'INTEGRATION.MODEL_DISABLED' },
  });
});

test.each([
  ['dataChanged', (customer) => customer.sendDataChanged(['ats_jobs'])],
  ['syncFinished', (customer) => customer.sendSyncFinished('PARTIALLY_FAILED')],
  ['integrationCreated', (customer) => customer.sendIntegrationCreated()],
  ['integrationDeleted', (customer) => customer.sendIntegrationDeleted()],
  ['integrationStateChanged', (customer) => customer.sendStateChanged('INVALID')],
])("Kombo's SDK parses the %s webhook", async (name, send) => {
  for (const customer of Object.values(customers)) {
    expect(await send(customer)).toBe(202);
    const { body, headers } = receiver.requests.at(-1);
    expect(parsers[`${name}WebhookPayloadFromJSON`](body)).toMatchObject({ ok: true });
    expect(headers['x-kombo-signature']).toBe(signWebhook(body, kombo.webhookSecret));
  }
});
