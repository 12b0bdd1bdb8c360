import { expect, test } from '@jest/globals';
import { clientOf } from '../support/ats.js';
import { eventually } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const providers = useProviders(stack);

test('a person is exported, erased with a reason on the change, and let back in', async () => {
  const { id, unified } = await providers.connect('bamboohr');
  const employee = (await unified('hris/employees'))[3];
  const person = { email: employee.work_email };
  const client = clientOf(stack);
  expect(await client.people.export(id, { id: employee.id })).toMatchObject({
    data: { unified: { hris_employees: [{ work_email: person.email }] } },
    warnings: [],
  });

  const changes = [];
  const stream = await client.follow((change) => changes.push(change));
  try {
    const { data: erasure } = await client.people.erase(id, person);
    const erasures = [];
    for await (const listed of client.people.erasures(id)) erasures.push(listed);
    expect(erasures).toMatchObject([{ id: erasure.id, status: 'COMPLETED' }]);
    await eventually(async () =>
      expect(changes).toContainEqual(
        expect.objectContaining({ id: employee.id, type: 'removed', reason: 'erased' }),
      ),
    );
  } finally {
    await stream.close();
  }

  await client.people.lift(id, person);
  await client.integrations.sync(id);
  expect(await unified(`hris/employees?ids=${employee.id}`)).toHaveLength(1);
});
