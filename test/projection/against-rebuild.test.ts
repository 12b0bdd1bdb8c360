// Each provider's real mappings, over the records of its stand-in, which a plain server then lists so that any of them
// can be edited. `PROJECTION_SEEDS=1,2,3` tries other seeds. Add one that fails to REGRESSIONS.
import { beforeAll, expect, test } from '@jest/globals';
import { checkChanges } from '../../bench/chaos/checks.js';
import { unifiedOf } from '../../connectors/engine/provider.js';
import { mappingsOf, viewsIn } from '../../connectors/engine/unified.js';
import { createRandom } from '../../sandbox/kit/random.js';
import { uniqueId } from '../support/basics.js';
import { connectFeed, json, people } from '../support/feeds.js';
import { loadEveryModel, MAPPED_PROVIDERS } from '../support/originals.js';
import { useOwnProviders } from '../support/own-provider.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const { prepare } = useProviders(stack);
const { messages, notify, patch, register } = useUnified(stack);
const define = useOwnProviders();
const { api } = stack;

const PROVIDERS = [...MAPPED_PROVIDERS, 'feed'];
const SEEDS = (process.env.PROJECTION_SEEDS ?? '1').split(',');
const REGRESSIONS = [];

// The write that draws 100 from the sequence loses its connection, and with it its transaction and its activity.
beforeAll(() =>
  stack.query(`
    create sequence countdown start 1000000;
    create function crash() returns trigger language plpgsql as $$ begin
      if nextval('countdown') = 100 then perform pg_terminate_backend(pg_backend_pid()); end if;
      return null;
    end $$;
    create trigger crash after insert or update on syncline.unified_records execute function crash();
    create trigger crash after insert or update or delete on syncline.projection_tasks execute function crash()`),
);
const crashAfter = (writes) => stack.query("select setval('countdown', $1)", [99 - writes]);

/** The id of an integration that has synced every model of the provider. */
async function loadOriginal(name) {
  if (name === 'feed') {
    const rows = people(20, (id) => ({ title: `Title ${id % 4}`, boss: (id % 3) + 1 }));
    const mapping = {
      list: 'hris_employees',
      fields: { display_full_name: 'name', job_title: 'title', manager_id: 'boss' },
    };
    return (await connectFeed(stack, json(rows), { key_fields: ['id'], settings: { mapping } })).id;
  }
  return loadEveryModel(stack, prepare, name);
}

async function worldOf(name, random) {
  const original = await loadOriginal(name);
  const provider = stack.services.catalog.get(name);
  const { lists: mappings } = unifiedOf(provider, (await api.show(original)).settings);
  const views = mappingsOf({ lists: mappings }).flatMap(([, { view }]) => viewsIn(view));
  const lists = {};
  const models = {};
  for (const model of new Set(views.map((view) => view.model))) {
    lists[model] = (await api.records(original, model)).map(({ data }) => data);
    models[model] = { keyFields: provider.models[model].keyFields };
  }
  const unified = { version: 1, lists: mappings };
  const keyOf = (model) => models[model].keyFields?.[0] ?? 'id';
  let serial = 900_000;
  return {
    lists,
    views,
    unified,
    keyOf,
    provider: register((await define(lists, unified, models)).definition),
    synced: Object.keys(lists),
    pickModel: () => random.pick(Object.keys(lists).filter((model) => lists[model].length > 0)),
    addCopy(model, row) {
      lists[model].push({ ...structuredClone(row), [keyOf(model)]: ++serial });
      return serial;
    },
  };
}

function setAt(row, path, value) {
  const [step, ...rest] = path.split('.');
  const parent = Array.isArray(row) ? row[0] : row;
  if (parent && rest.length > 0) setAt((parent[step] ??= {}), rest.join('.'), value);
  else if (parent) parent[step] = Array.isArray(parent[step]) ? [value] : value;
}

/** Each makes its change, has it synced, and says whether it is a fact about the world. */
const STEPS = {
  async edit({ lists, views, keyOf, pickModel }, random, id) {
    for (let count = 0; count < 12; count++) {
      const model = pickModel();
      const read = views
        .filter((view) => view.model === model)
        .flatMap(({ fields, joins }) => [
          ...fields,
          ...Object.values(joins).map(({ field }) => field.split('.')[0]),
        ]);
      const [row, other] = [random.pick(lists[model]), random.pick(lists[model])];
      const field = random.pick([...read, ...Object.keys(other)]);
      if (field !== keyOf(model) && field in other) row[field] = structuredClone(other[field]);
    }
    await api.sync(id);
    return 'fact';
  },

  async delete({ lists, pickModel }, random, id) {
    for (let count = 0; count < 3; count++) {
      const rows = lists[pickModel()];
      if (rows.length > 1) rows.splice(random.int(0, rows.length - 1), 1);
    }
    await api.sync(id);
    return 'fact';
  },

  /** More records show one record than its page may rebuild. */
  async crowd({ lists, views, keyOf, addCopy }, random, id) {
    const { model } = random.pick(
      views.filter((view) => view.model in lists && lists[view.model].length > 0),
    );
    const row = random.pick(lists[model]);
    for (let count = 0; count < 300; count++) addCopy(model, row);
    await api.sync(id);
    for (const [other, rows] of Object.entries(lists))
      for (const edited of other === model ? [] : rows)
        for (const field of ['name', 'text', 'title', 'label'])
          if (field !== keyOf(other) && typeof edited[field] === 'string') edited[field] += '!';
    await api.sync(id);
    return 'fact';
  },

  async lateReference({ lists, views, keyOf, addCopy, synced }, random, id) {
    const references = views.flatMap(({ model, joins }) =>
      Object.values(joins)
        .filter(
          ({ kind, field, view }) =>
            ['one', 'each'].includes(kind) &&
            field !== keyOf(model) &&
            [model, view.model].every((name) => lists[name].length > 0 && synced.includes(name)),
        )
        .map(({ field, view }) => ({ model, field, target: view.model })),
    );
    if (references.length === 0) return 'nothing';
    const { model, field, target } = random.pick(references);
    setAt(random.pick(lists[model]), field, addCopy(target, random.pick(lists[target])));
    await notify(id, model);
    await api.sync(id);
    return 'fact';
  },

  async models(world, random, id) {
    const all = Object.keys(world.lists);
    const next = random.sample(all, Math.max(1, all.length - random.int(1, 3)));
    world.synced = world.synced.length < all.length ? all : next;
    await patch(id, { models: world.synced });
    return 'nothing';
  },

  async mapping({ unified }, random, id) {
    const version = ++unified.version;
    const renewed = ([list, { map, ...rest }]) => [
      list,
      { ...rest, map: (...given) => ({ ...map(...given), remote_data: { version } }) },
    ];
    unified.lists = Object.fromEntries(Object.entries(unified.lists).map(renewed));
    await api.sync(id);
    return 'nothing';
  },
};

/** The live records of the lists that are synced. */
async function listsOf({ unified, synced }, id) {
  const served = mappingsOf(unified).flatMap(([list, { view }]) => (synced.includes(view.model) ? list : []));
  const rows = await stack.query(
    'select model, id, data from syncline.unified_records where integration_id = $1 and model = any($2) and deleted_at is null',
    [id, served],
  );
  return new Map(rows.map(({ model, id: recordId, data }) => [`${id}/${model}/${recordId}`, data]));
}

/** Unified ids differ between integrations, so each is replaced by the record that it names. */
function comparable(records) {
  const names = new Map(
    [...records].map(([key, { id, remote_id }]) => [id, `${key.split('/')[1]} ${remote_id}`]),
  );
  const named = (data) =>
    JSON.parse(
      JSON.stringify(data).replace(/"([0-9a-f]{24})"/g, (_, id) => JSON.stringify(names.get(id) ?? 'id')),
    );
  return Object.fromEntries([...records.values()].map((data) => [names.get(data.id), named(data)]));
}

test.each([...PROVIDERS.flatMap((name) => SEEDS.map((seed) => [name, seed])), ...REGRESSIONS])(
  "%s's unified records equal a rebuild, and its changes lead to them, with the seed %s",
  async (name, seed) => {
    const random = createRandom(`${name} ${seed}`);
    const world = await worldOf(name, random);
    async function connect() {
      const id = uniqueId();
      const body = { id, provider: world.provider, models: world.synced, deletion_guard: { enabled: false } };
      expect(await api.add(body)).toMatchObject({ status: 'SUCCEEDED' });
      return id;
    }
    const id = await connect();
    expect(await messages(id)).toEqual([]);

    const left = [...Object.keys(STEPS), 'models', 'edit'];
    for (let heard = 0; left.length > 0;) {
      const [step] = left.splice(random.int(0, left.length - 1), 1);
      const copy = await listsOf(world, id);
      await crashAfter(random.int(0, 5));
      const kind = await STEPS[step](world, random, id);
      await stack.query("select setval('countdown', 1000000)");

      const lists = await listsOf(world, id);
      const delivered = (await messages(id))
        .slice(heard)
        .map((message) => ({ id: message.id, type: 'workflow_data_change', message }));
      heard += delivered.length;
      expect([step, kind === 'fact' ? checkChanges(copy, delivered, lists) : delivered]).toEqual([step, []]);
      expect([step, comparable(lists)]).toEqual([step, comparable(await listsOf(world, await connect()))]);
    }
  },
  180_000,
);
