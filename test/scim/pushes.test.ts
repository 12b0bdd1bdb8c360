import { expect, test } from '@jest/globals';
import { addDays } from '../../core/days.js';
import { identityProvider } from '../../sandbox/identity-provider.js';
import { eventually } from '../support/basics.js';
import { runCommand } from '../support/command.js';
import { useEmployees } from '../support/employees.js';
import { API_KEY, useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';
import { ENTERPRISE, person, useScim } from './support.js';

const stack = useStack();
const { connect } = useScim(stack);
const { changes, settled } = useUnified(stack);
const { newsOf, today } = useEmployees(stack);
const { api } = stack;

const found = async (idp, filter) =>
  (await idp.call('GET', `/Users?filter=${encodeURIComponent(filter)}`)).Resources.map(
    ({ userName }) => userName,
  );

test.each(['okta', 'entra', 'entra-flag'])(
  '%s joins, moves, groups and deactivates people',
  async (style) => {
    const idp = await connect(style);
    const [news, day] = [newsOf(idp.id), await today()];
    const [ada, ben] = [await idp.assign(person('ada', { title: 'Baker' })), await idp.assign(person('ben'))];
    await idp.employees();
    expect((await news()).sort()).toEqual([`ada Baker joined ${day}`, `ben Baker joined ${day}`]);

    const group = await idp.pushGroup('Ovens');
    for (const id of [ada, ben, ada]) await idp.addMember(group, id);
    await idp.removeMember(group, ben);
    await idp.renameGroup(group, 'Hot ovens');
    await idp.setManager(ada, ben);
    await idp.employees();
    await idp.move(ada, 'Head baker', 'Bread');
    await idp.setActive(ben, false);
    const employees = await idp.employees();
    expect(employees.ada).toMatchObject({
      work_email: 'ada@example.com',
      job_title: 'Head baker',
      manager: { first_name: 'ben' },
      groups: [
        { name: 'Bread', type: 'DEPARTMENT' },
        { name: 'Hot ovens', type: 'TEAM' },
      ],
    });
    expect(employees.ben).toMatchObject({ employment_status: 'INACTIVE', groups: [] });
    expect((await news()).sort()).toEqual([
      `ada Baker moved ${day} job_title,department`,
      `ada Baker moved ${day} manager`,
      `ben Baker left ${day}`,
    ]);
    expect(await idp.assign(person('BEN'))).toBe(ben);
    expect((await idp.call('GET', `/Groups/${group}`)).members).toMatchObject([{ value: ada }]);

    await idp.pushGroup('Other');
    await idp.call('DELETE', `/Groups/${group}`);
    await idp.call('DELETE', `/Users/${ben}`);
    expect(await idp.employees()).toEqual({
      ada: expect.objectContaining({ groups: [expect.anything()], manager: null }),
    });
  },
);

test("the traps of Entra's patches and look-ups", async () => {
  const idp = await connect('entra');
  const custom = 'urn:ietf:params:scim:schemas:extension:Acme:2.0:User';
  const [id, boss] = [await idp.assign(person('ada')), await idp.assign(person('ben'))];
  const start = addDays(await today(), 9);
  await idp.setManager(id, boss);
  const user = await idp.patch(
    `/Users/${id}`,
    { op: 'Replace', path: 'emails[type eq "home"].value', value: 'ada@home.example' },
    { op: 'Add', path: 'phoneNumbers[type eq "mobile"].value', value: '555' },
    { op: 'Add', path: 'addresses[type eq "work"].locality', value: 'Leeds' },
    { op: 'Remove', path: 'roles[type eq "none"]' },
    { op: 'Remove', path: `${ENTERPRISE}:manager[value eq "${boss}"]` },
    { op: 'replace', value: { 'Name.GivenName': 'Ada', 'emails[type eq "work"].value': 'a@example.com' } },
    { op: 'Add', path: `${custom}:employeeHireDate`, value: `${start}T08:00:00Z` },
    { op: 'Add', path: 'password', value: 'secret' },
    ...['__proto__.isSet', 'constructor.prototype', `${custom}:constructor.isSet`].map((path) => ({
      op: 'add',
      path,
      value: 1,
    })),
  );
  expect({}.isSet).toBeUndefined();
  expect(user).toMatchObject({
    [custom]: { employeeHireDate: `${start}T08:00:00Z` },
    name: { familyName: 'Baker' },
  });
  expect(JSON.stringify(user)).not.toMatch(/secret|manager/);
  expect((await idp.employees()).Ada).toMatchObject({
    work_email: 'a@example.com',
    personal_email: 'ada@home.example',
    mobile_phone_number: '555',
    work_location: { name: 'Leeds' },
    employment_status: 'PENDING',
    custom_fields: { employeeHireDate: `${start}T08:00:00Z` },
  });
  for (const filter of [
    'userName eq ada@example.com',
    'USERNAME Eq "ADA@example.com" and active eq true',
    'emails[type eq "work"].value eq "A@example.com"',
    'externalId eq "ext-15ada"',
    'name.givenName sw "ad"',
  ])
    expect([filter, await found(idp, filter)]).toEqual([filter, ['ada@example.com']]);
  expect(await found(idp, 'userName eq "ada@example.com" and active eq false')).toEqual([]);
  await expect(found(idp, 'userName eq')).rejects.toThrow(/400.*invalidFilter/);
});

test('a name is taken once, also by two at a time; someone inactive who is created again comes back', async () => {
  const idp = await connect();
  const create = (more) =>
    idp.call('POST', '/Users', { userName: 'Ada', externalId: '1', active: true, ...more });
  const results = await Promise.allSettled([create(), create({ userName: 'ADA' }), create()]);
  expect(results.map(({ reason }) => /409.*uniqueness/.test(reason)).sort()).toEqual([false, true, true]);
  const { id } = results.find(({ value }) => value).value;
  await Promise.all(
    ['title', 'nickName', 'locale'].map((path) => idp.patch(`/Users/${id}`, { op: 'add', path, value: 'x' })),
  );
  expect(await idp.setActive(id, false)).toMatchObject({ title: 'x', nickName: 'x', locale: 'x' });
  await expect(create({ externalId: '2' })).rejects.toThrow('409');
  expect(await create()).toMatchObject({ id, active: true });
});

test("one token reaches one customer's data, until it is replaced", async () => {
  const [mine, theirs] = [await connect(), await connect()];
  const [id, group] = [await theirs.assign(person('ada')), await mine.pushGroup('Mine')];
  await expect(identityProvider('okta', { ...mine, url: theirs.url }).call('GET', '/Users')).rejects.toThrow(
    '401',
  );
  for (const method of ['GET', 'DELETE'])
    await expect(mine.call(method, `/Users/${id}`)).rejects.toThrow('404');
  await mine.addMember(group, id);
  expect((await theirs.call('GET', `/Users/${id}`)).groups).toBeUndefined();
  expect(await mine.assign(person('ada'))).not.toBe(id);
  expect(
    (await fetch(`${stack.url}/v1/integrations`, { headers: { authorization: `Bearer ${mine.token}` } }))
      .status,
  ).toBe(401);
  await api.call('POST', `/v1/integrations/${mine.id}/scim-token`);
  await expect(mine.call('GET', '/Users')).rejects.toThrow('401');
  expect(await api.request('POST', `/v1/integrations/${mine.id}/relink`)).toMatchObject({
    status: 409,
    text: expect.stringContaining(`syncline scim-token ${mine.id}`),
  });
});

test('a push that was answered reaches the mirror although no worker ran, and one that failed left nothing', async () => {
  const idp = await connect();
  await stack.stopWorker();
  const id = await idp.assign(person('ada'));
  const half = idp.patch(
    `/Users/${id}`,
    { op: 'add', path: 'title', value: 'Lost' },
    { op: 'add', path: 'active', value: 'maybe' },
  );
  await expect(half).rejects.toThrow(/400.*invalidValue/);
  await stack.query('alter table syncline.requests add constraint broken check (false) not valid');
  await expect(idp.assign(person('ben'))).rejects.toThrow('500');
  await stack.query('alter table syncline.requests drop constraint broken');
  await stack.startWorker();
  expect(await idp.employees()).toEqual({ ada: expect.objectContaining({ job_title: null }) });
  expect(await found(idp, 'userName eq "ben@example.com"')).toEqual([]);
});

test('a mass deactivation, one request at a time, reaches no consumer until it is confirmed', async () => {
  const idp = await connect('entra', { settings: { settle_seconds: 3 } });
  const ids = [];
  for (let at = 0; at < 30; at++) ids.push(await idp.assign(person(`p${at}`)));
  await idp.employees();
  const [news, before] = [newsOf(idp.id), (await changes(idp.id)).length];
  await news();
  for (const id of ids.slice(0, 25)) await idp.setActive(id, false);
  await idp.move(ids[0], 'Driver', 'Vans');
  await api.reaches(idp.id, 'NEEDS_ATTENTION');
  await settled(idp.id);
  expect((await changes(idp.id)).slice(before).map(({ after }) => after.employment_status)).toEqual([
    'ACTIVE',
  ]);
  expect(await news()).toEqual([expect.stringContaining('moved')]);
  expect((await idp.call('GET', `/Users/${ids[0]}`)).active).toBe(false);

  await idp.setActive(ids[24], true);
  await eventually(async () => expect((await api.show(idp.id)).model_status.at(-1).held).toBe(24));
  await api.call('POST', `/v1/integrations/${idp.id}/confirm`);
  const employees = Object.values(await idp.employees());
  expect(employees.filter(({ employment_status }) => employment_status === 'INACTIVE')).toHaveLength(24);
  expect(await news()).toHaveLength(24);
  await api.sync(idp.id, { full: true });
  expect([(await api.show(idp.id)).state, await news()]).toEqual(['IDLE', []]);
});

test('a name with a backslash is found again, and a value that is nested too deeply is refused', async () => {
  const idp = await connect();
  const userName = 'ACME\\o"neil\\';
  await idp.call('POST', '/Users', { userName, name: { givenName: 'Ada' } });
  expect(await found(idp, `userName eq ${JSON.stringify(userName)}`)).toEqual([userName]);
  const deep = JSON.parse('['.repeat(500) + ']'.repeat(500));
  await expect(idp.call('POST', '/Users', { userName: 'b', 'urn:a:User': { deep } })).rejects.toThrow('400');
});

test('a PUT that says nothing of `active` does not bring a leaver back', async () => {
  const idp = await connect();
  const { id } = await idp.call('POST', '/Users', { userName: 'ada', active: false });
  expect(await idp.call('PUT', `/Users/${id}`, { userName: 'ada' })).toMatchObject({ active: false });
});

test('another key is refused, since a deletion names only the id', async () => {
  await expect(connect('okta', { key_fields: ['userName'] })).rejects.toThrow(/key_fields/);
});

test('patches cannot grow a user past the limit', async () => {
  const idp = await connect();
  const id = await idp.assign(person('ada'));
  const grow = (path) => idp.patch(`/Users/${id}`, { op: 'add', path, value: 'x'.repeat(200_000) });
  await grow('title');
  await expect(grow('nickName')).rejects.toThrow('413');
});

test('a held deactivation is no change, also of someone who never had `active`', async () => {
  const idp = await connect();
  const { id } = await idp.call('POST', '/Users', { userName: 'ada' });
  await idp.employees();
  await idp.setActive(id, false);
  await api.reaches(idp.id, 'NEEDS_ATTENTION');
  expect((await api.records(idp.id, 'users'))[0].data).toEqual({ id, userName: 'ada' });
});

test("the manual's two commands give an address and a token that take a push", async () => {
  const env = { SYNCLINE_URL: stack.url, SYNCLINE_API_KEY: API_KEY };
  expect(await runCommand(['add', 'scim', '--id', 'by-command'], env)).toMatchObject({ code: 0 });
  const { stdout } = await runCommand(['scim-token', 'by-command'], env);
  const [, url, token] = /Address: +(\S+)\nToken: +(\S+)/.exec(stdout);
  await identityProvider('okta', { url, token }).assign(person('ada'));
  await eventually(async () => expect(await api.unified('by-command', 'hris/employees')).toHaveLength(1));
});
