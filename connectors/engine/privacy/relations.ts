/** Which of a provider's records are about whom, from its definition. */
import { OWNERS, PEOPLE, type Copy, type Owner, type Relations } from '../../../core/privacy/people.js';
import { copiesIn } from '../../../core/privacy/unified-rules.js';
import { sourcesOf } from '../mapping/field-sources.js';
import type { Provider } from '../provider.js';
import { mappingsOf, modelOfList, viewsIn, type Mapping, type Unified } from '../unified.js';

export const keyFieldsOfModel = (provider: Provider | undefined, model: string) =>
  provider?.models[model]?.keyFields ?? ['id'];

const known = new WeakMap<object, Relations>();

export function relationsOf(provider: Provider | undefined, unified: Unified | undefined): Relations {
  if (!provider || !unified) return { people: [], owners: {}, copies: [] };
  const relations = known.get(unified.lists) ?? find(provider, unified);
  known.set(unified.lists, relations);
  return relations;
}

function find(provider: Provider, unified: Unified): Relations {
  const people = Object.keys(PEOPLE).flatMap((list) => {
    const model = modelOfList(unified, list);
    return model ? { list, model } : [];
  });
  const isPerson = (model: string) => people.some((person) => person.model === model);
  const owners: Relations['owners'] = {};
  for (const [model, { belongsTo }] of Object.entries(provider.models))
    if (belongsTo) owners[model] = belongsTo;

  for (const [list, how] of Object.entries(unified.lists)) {
    const [model = list, owner] = [modelOfList(unified, list), OWNERS[list]];
    const parent = owner && modelOfList(unified, owner.model);
    if (!owner || !parent || parent === model || owners[model] || isPerson(model)) continue;
    owners[model] = how === 'verbatim' ? owner : ownerIn(how, owner.field, parent);
  }

  const views = mappingsOf(unified).flatMap(([, { view }]) => viewsIn(view));
  const roots = mappingsOf(unified).map(([, { view }]) => view.model);
  const joins = views.flatMap(({ model, joins }) =>
    Object.values(joins).map((join) => ({ from: model, ...join })),
  );
  // A model that makes no list and only adds to a person's record, such as their pay, is theirs too.
  for (const { from, kind, field, view } of joins) {
    if (!(isPerson(from) || owners[from]) || owners[view.model] || roots.includes(view.model)) continue;
    const [key = 'id'] = keyFieldsOfModel(provider, view.model);
    if (kind === 'many') owners[view.model] = { field, model: from };
    else if (keyFieldsOfModel(provider, from).includes(field))
      owners[view.model] = { field: key, model: from };
  }

  const references = [
    ...joins.flatMap(({ from, kind, field, view }) =>
      kind === 'many' ? [] : { model: from, field, of: view.model },
    ),
    ...Object.entries(owners).flatMap(([model, owner]) =>
      owner ? { model, field: owner.field, of: owner.model } : [],
    ),
  ];
  const copies: Copy[] = [
    ...references.flatMap(({ model, field, of }) =>
      field.endsWith('.id') ? { model, path: field.slice(0, -3), of } : [],
    ),
    ...Object.entries(unified.lists).flatMap(([model, how]) =>
      how === 'verbatim' ? copiesIn(model).map((copy) => ({ model, ...copy })) : [],
    ),
  ].filter(({ of }) => isPerson(of));
  return {
    people,
    owners,
    copies: [...new Map(copies.map((copy) => [`${copy.model} ${copy.path}`, copy])).values()],
  };
}

/** The record's own field from which the unified reference is made, directly or through a join. */
function ownerIn(mapping: Mapping, reference: string, model: string): Owner | undefined {
  const sources = sourcesOf(mapping)?.filter(
    ({ makes, field }) => makes.includes(reference) && !field.endsWith('.'),
  );
  const joined = sources?.find((source) => source.via.length === 1 && source.model === model)?.via[0];
  const field = joined
    ? mapping.view.joins[joined]?.field
    : sources?.find(({ via }) => via.length === 0)?.field;
  return field ? { field, model } : undefined;
}
