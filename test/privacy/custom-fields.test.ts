import { expect, test } from '@jest/globals';
import { uniqueId } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useSearch } from '../support/search.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const { prepare } = useProviders(stack);
const search = useSearch(stack);
const { api } = stack;

const FIELDS = [
  ['shirt', 'Shirt size'],
  ['health', 'Health notes'],
];

test.each([
  [
    'greenhouse',
    'ats_candidates',
    (valueOf) => ({
      custom_fields: Object.fromEntries(FIELDS.map(([key]) => [key, valueOf(key)])),
    }),
  ],
  [
    'ashby',
    'ats_candidates',
    (valueOf) => ({ customFields: FIELDS.map(([id, title]) => ({ id, title, value: valueOf(id) })) }),
  ],
  [
    'greenhouse-onboarding',
    'hris_employees',
    (valueOf) => ({
      customFieldValues: FIELDS.map(([id, name]) => ({ customField: { id, name }, value: valueOf(id) })),
    }),
  ],
  [
    'kombo',
    'ats_candidates',
    (valueOf) => ({
      integration_fields: FIELDS.map(([key, label]) => ({
        id: key,
        key,
        type: 'CUSTOM',
        label,
        value: valueOf(key),
      })),
    }),
  ],
])(
  "of %s's custom fields, both are listed and only the mapped one is stored",
  async (provider, list, withValues) => {
    const tag = uniqueId('x');
    const { id, body, sandbox, subject, unified } = await prepare(provider, {
      keep_fields: { [list]: ['first_name'] },
      field_mappings: { size: 'shirt' },
    });
    if (provider === 'greenhouse')
      for (const [name_key, name] of FIELDS)
        sandbox.add('custom_fields', { name_key, name, field_type: 'candidate', value_type: 'short_text' });
    subject.update(
      subject.list()[0].id,
      withValues((key) => `${tag}-${key}`),
    );
    await api.add(body);
    expect((await api.show(id)).warnings).toEqual([]);
    expect((await unified(list.replace('_', '/'))).map(({ custom_fields }) => custom_fields)).toContainEqual({
      size: `${tag}-shirt`,
    });
    expect(await search(id, `${tag}-health`)).toEqual({});
    const listed = await api.all(`/v1/integrations/${id}/integration-fields`);
    expect(listed.map(({ key, label }) => [key, label])).toEqual(expect.arrayContaining(FIELDS));

    await api.call('PATCH', `/v1/integrations/${id}`, { field_mappings: { size: 'health' } });
    await api.sync(id);
    expect((await unified(list.replace('_', '/'))).map(({ custom_fields }) => custom_fields)).toContainEqual({
      size: `${tag}-health`,
    });
    expect(await search(id, `${tag}-shirt`)).toEqual({});
  },
);

test('a mapping to a key that no record has is warned of', async () => {
  const { id, body } = await prepare('ashby', { field_mappings: { size: 'shirtt' } });
  await api.add(body);
  expect((await api.show(id)).warnings).toEqual([expect.stringContaining('"shirtt"')]);
});
