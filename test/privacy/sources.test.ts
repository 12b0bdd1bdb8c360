// The sources of a field are found on made-up records. Here they must be enough for each stand-in's own.
import { expect, test } from '@jest/globals';
import { Joins, mirrorInMemory } from '../../connectors/engine/mapping/joins.js';
import { mapRow } from '../../connectors/engine/mapping/map-row.js';
import { policyOf } from '../../connectors/engine/privacy/policy.js';
import { maskFor, placeholdersFor, sieveFor } from '../../connectors/engine/privacy/sieves.js';
import { mappingsOf, modelsBehind, unifiedIds } from '../../connectors/engine/unified.js';
import { DEFAULT_CONFIG } from '../../core/integrations/config.js';
import { fieldsOfList } from '../../core/unified/model/index.js';
import { loadEveryModel, MAPPED_PROVIDERS } from '../support/originals.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const { prepare } = useProviders(stack);

test.each(MAPPED_PROVIDERS)(
  'each field of %s is the same when it alone is kept',
  async (name) => {
    const id = await loadEveryModel(stack, prepare, name);
    const provider = stack.services.catalog.get(name);
    const records = new Map();
    for (const model of Object.keys(provider.models)) records.set(model, await stack.api.records(id, model));

    const wrong = [];
    for (const [list, mapping] of mappingsOf(provider.unified)) {
      async function build(sieveOf) {
        const sieved = modelsBehind(provider.unified, list).map((model) => {
          const sieve = sieveOf(model);
          return [model, records.get(model).map((record) => ({ ...record, data: sieve(record.data) }))];
        });
        const rows = await new Joins(mirrorInMemory(new Map(sieved))).rowsOf(mapping.view, sieved[0][1]);
        return sieved[0][1].map((record) =>
          mapRow(mapping, rows.get(record.id), { id: record.id, idOf: unifiedIds(id), today: '2026-01-01' }),
        );
      }
      const whole = await build(() => (data) => data);
      for (const field of fieldsOfList(list).filter((other) =>
        whole.some(({ fields }) => fields?.[other] != null),
      )) {
        const config = { ...DEFAULT_CONFIG, settings: {}, keep_fields: { [list]: [field] }, keep_lists: [] };
        const policy = policyOf(provider, { config, scope: null });
        const kept = await build((model) => {
          const [sieve, fill] = [
            sieveFor(provider, policy, model),
            placeholdersFor(provider.unified, policy, model),
          ];
          return (data) => fill(sieve(data));
        });
        const shown = (built) =>
          JSON.stringify(built.map(({ kind, fields }) => [kind, fields && maskFor(policy, list)(fields)]));
        if (shown(kept) !== shown(whole)) wrong.push(`${list}.${field}`);
      }
    }
    expect(wrong).toEqual([]);
  },
  120_000,
);
