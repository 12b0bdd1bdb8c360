import { expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const { connect } = useProviders(stack);
const { api } = stack;

const register = (id) => api.call('POST', `/v1/integrations/${id}/webhooks`);

/** By provider: where its stand-in keeps webhooks, and how it tells of an edit and of a deletion. */
test.each([
  ['lever', 'webhooks', () => ['candidateStageChange'], (id) => ['candidateDeleted', { opportunityId: id }]],
  ['ashby', undefined, () => ['applicationUpdate'], (id) => ['candidateDelete', { candidate: { id } }]],
  ['workable', 'subscriptions', () => ['candidate_moved'], (id) => ['candidate_deleted', { id }]],
  ['bamboohr', 'webhooks', (id) => ['employee.updated', id], (id) => ['employee.deleted', id]],
])(
  '%s: registered webhooks bring an edit and a deletion, and a forged one nothing',
  async (provider, hooks, edit, deletion) => {
    const { id, sandbox, subject, mirroredIds } = await connect(provider);
    const { url } = await register(id);
    expect(url).toBe(`${stack.url}/webhooks/${provider}/${id}`);
    // Ashby cannot list its webhooks.
    if (hooks) {
      const count = sandbox.list(hooks).length;
      await register(id);
      expect(sandbox.list(hooks)).toHaveLength(count);
    }

    const [edited, removed] = subject.list().slice(-2);
    subject.update(edited.id, { [subject.field]: 'Edited' });
    expect(await sandbox.notify(...edit(edited.id))).toBe(200);
    await eventually(async () =>
      expect(await api.differences(id)).toMatchObject([{ recordId: String(edited.id) }]),
    );
    subject.remove(removed.id);
    expect(await sandbox.notify(...deletion(removed.id))).toBe(200);
    await eventually(async () => expect(await mirroredIds(subject.model)).not.toContain(String(removed.id)));
    if (provider === 'ashby')
      await eventually(async () =>
        expect(await mirroredIds('applications')).toHaveLength(sandbox.list('applications').length),
      );

    const forged = {
      token: 't',
      triggeredAt: 1,
      signature: 'f',
      action: 'candidateDelete',
      event_type: 'candidate_deleted',
    };
    expect((await fetch(url, { method: 'POST', body: JSON.stringify(forged) })).status).toBe(401);
  },
);

test("Harvest's are registered once each, with the secret that Syncline holds", async () => {
  const { id, sandbox } = await connect('greenhouse');
  await register(id);
  await register(id);
  expect(sandbox.list('webhooks')).toHaveLength(29);
  expect(sandbox.writes[0].body).toMatchObject({ secret_key: sandbox.settings.webhookSecret });
});

test('a provider that cannot register says where to enter the URL', async () => {
  const { id } = await connect('kombo');
  await expect(register(id)).rejects.toThrow(`Enter ${stack.url}/webhooks/kombo/${id} in its own settings`);
});
