import { expect, test } from '@jest/globals';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';
import { useSearch } from '../support/search.js';
import { ENTERPRISE, person, useScim } from './support.js';

const stack = useStack();
const { connect } = useScim(stack);
const { patch } = useUnified(stack);
const { api } = stack;
const searchAll = useSearch(stack);

/** The search also hears the request log, which only the level `trace` writes. A look-up's URL is in that. */
async function search(id, pattern) {
  const found = Object.entries(await searchAll(id, pattern));
  return Object.fromEntries(found.filter(([, places]) => places.join() !== 'log'));
}

test('what keep_fields leaves out is not stored, yet the identity provider finds everyone again', async () => {
  const idp = await connect('entra', { keep_fields: { hris_employees: ['first_name', 'job_title'] } });
  const ada = person('ada', {
    login: 'planted-login@example.com',
    last: 'Plantedname',
    title: 'Plantedtitle',
  });
  const id = await idp.assign(ada);
  await idp.move(id, 'Plantedtitle 2', 'Planteddepartment');
  expect((await idp.employees()).ada).toMatchObject({ job_title: 'Plantedtitle 2', last_name: null });
  expect(await search(idp.id, 'planted(-login|name|department)')).toEqual({});
  expect(await idp.assign(ada)).toBe(id);
  await patch(idp.id, { keep_fields: { hris_employees: ['first_name'] } });
  expect(await search(idp.id, 'plantedtitle')).toEqual({});
});

test('of someone outside the filter only the tested field is stored, and a patch can bring them in or out', async () => {
  const conditions = [{ field: 'job_title', operator: 'NOT_EQUALS', value: 'Director' }];
  const idp = await connect('okta', { employee_filter: { conditions } });
  await idp.assign(person('stays'));
  const outsider = await idp.assign(person('outsider', { title: 'Director' }));
  const leaver = await idp.assign(person('promoted'));
  await idp.employees();
  await idp.patch(`/Users/${outsider}`, { op: 'add', path: 'nickName', value: 'outsider' });
  await idp.move(leaver, 'Director', 'Board');
  expect(Object.keys(await idp.employees())).toEqual(['stays']);
  expect(await search(idp.id, 'outsider|promoted')).toEqual({});
  await idp.call('PUT', `/Users/${outsider}`, {
    userName: 'back',
    name: { givenName: 'back' },
    title: 'Baker',
  });
  expect(Object.keys(await idp.employees()).sort()).toEqual(['back', 'stays']);
});

test('someone who is erased stays erased, whatever is pushed; a password is never stored', async () => {
  const idp = await connect();
  const gone = person('forgotten');
  const [id] = [await idp.assign(gone), await idp.assign(person('other'))];
  await idp.employees();
  await api.call('POST', `/v1/integrations/${idp.id}/people/erase`, { email: gone.login });
  expect(await search(idp.id, 'forgotten')).toEqual({});
  await idp.patch(`/Users/${id}`, { op: 'add', path: 'nickName', value: 'forgotten' });
  await idp.call('DELETE', `/Users/${id}`);
  const again = await idp.assign(gone);
  await idp.patch(`/Users/${again}`, { op: 'add', path: 'nickName', value: 'forgotten' });
  expect(Object.keys(await idp.employees())).toEqual(['other']);
  expect(await search(idp.id, 'forgotten|placeholder-password')).toEqual({});
  await api.call('DELETE', `/v1/integrations/${idp.id}`);
  expect(
    await stack.query('select from syncline.pushed_records where integration_id = $1', [idp.id]),
  ).toEqual([]);
});

test('field_mappings takes a custom attribute and a standard one, under keep_fields too', async () => {
  const idp = await connect('okta', {
    keep_fields: { hris_employees: ['first_name'] },
    field_mappings: { shirt_size: 'shirt', language: 'preferredLanguage' },
  });
  const custom = { 'urn:acme:1.0:User': { shirt: 'M', salary: 'plantedsalary' } };
  await idp.call('POST', '/Users', {
    userName: 'a',
    name: { givenName: 'ada' },
    preferredLanguage: 'cy',
    ...custom,
  });
  expect((await idp.employees()).ada.custom_fields).toEqual({ shirt_size: 'M', language: 'cy' });
  expect(await search(idp.id, 'plantedsalary')).toEqual({});
});

test("an erased manager's name does not stay with their reports", async () => {
  const idp = await connect();
  const manager = { value: await idp.assign(person('plantedboss')), displayName: 'plantedboss Baker' };
  await idp.call('POST', '/Users', { userName: 'report', [ENTERPRISE]: { manager } });
  await idp.employees();
  expect(await search(idp.id, 'plantedboss')).not.toEqual({});
  await api.call('POST', `/v1/integrations/${idp.id}/people/erase`, { email: 'plantedboss@example.com' });
  expect(await search(idp.id, 'plantedboss')).toEqual({});
});

test('a new name does not end an erasure, and lifting it does, also for a patch', async () => {
  const idp = await connect('entra');
  const people = `/v1/integrations/${idp.id}/people`;
  const erasure = await api.call('POST', `${people}/erase`, { email: 'ada@example.com' });
  const id = await idp.assign(person('ada'));
  const name = { op: 'add', path: 'name.givenName', value: 'ada' };
  await idp.patch(`/Users/${id}`, name, { op: 'replace', path: 'userName', value: 'renamed' });
  expect(await idp.employees()).toEqual({});
  await api.call('DELETE', `${people}/erasures/${erasure.id}`);
  await idp.patch(`/Users/${id}`, name);
  expect(Object.keys(await idp.employees())).toEqual(['ada']);
});

test("a newcomer with a leaver's userName does not become them, although externalId is not kept", async () => {
  const idp = await connect('okta', { keep_fields: { hris_employees: ['first_name'] } });
  const create = (externalId, active) => idp.call('POST', '/Users', { userName: 'ada', externalId, active });
  const { id } = await create('1', false);
  await expect(create('2', true)).rejects.toThrow('409');
  expect(await create('1', true)).toMatchObject({ id });
});

test('someone whom a renamed group takes out of the filter is no longer stored', async () => {
  const conditions = [{ field: 'groups.name', operator: 'EQUALS', value: 'In' }];
  const idp = await connect('okta', { employee_filter: { conditions } });
  const [id, group] = [await idp.assign(person('ada')), await idp.pushGroup('In')];
  await idp.addMember(group, id);
  await idp.call('PUT', `/Users/${id}`, { userName: 'a', name: { givenName: 'plantedada' } });
  await idp.call('POST', '/Users', {
    userName: 'b',
    name: { givenName: 'b' },
    [ENTERPRISE]: { department: 'In' },
  });
  expect(Object.keys(await idp.employees()).sort()).toEqual(['b', 'plantedada']);
  await idp.renameGroup(group, 'Out');
  await idp.employees();
  await api.sync(idp.id, { full: true });
  expect(await search(idp.id, 'plantedada')).toEqual({});
});
