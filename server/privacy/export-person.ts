import { z } from 'zod';
import { directoryOf } from '../../connectors/engine/privacy/directory.js';
import { differenceSchema } from '../../core/event-schemas.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { Person } from '../../core/privacy/people.js';
import { writeSchema } from '../../core/writes.js';
import { readHistoryOf } from '../../store/events/changes.js';
import { PeopleFinder } from '../../store/privacy/find-people.js';
import { findWritesAbout } from '../../store/privacy/writes.js';
import { findFile } from '../../store/sync/files.js';
import { readRecords } from '../../store/sync/records.js';
import { readMapped, served } from '../../store/sync/unified.js';
import type { ServerDependencies } from '../dependencies.js';

const recordSchema = z.object({
  model: z.string(),
  id: z.string(),
  data: z.record(z.string(), z.unknown()),
  changed_at: z.iso.datetime(),
  deleted_at: z.iso.datetime().nullable(),
  file_url: z.string().optional().describe('The path from which its stored file can be fetched'),
});

export const personExportSchema = z.object({
  records: z.array(recordSchema).describe("The provider's own: theirs, and all that belong to them"),
  unified: z
    .record(z.string(), z.array(z.record(z.string(), z.unknown())))
    .describe('The same, by unified list'),
  history: z.array(differenceSchema.extend({ at: z.iso.datetime() })).describe('Of both, oldest first'),
  writes: z.array(writeSchema).describe('Such as the applications that were sent for them'),
});
export type PersonExport = z.output<typeof personExportSchema>;

export async function exportPerson(
  { db, vault, catalog }: ServerDependencies,
  integration: Integration,
  person: Person,
): Promise<PersonExport> {
  const provider = catalog.get(integration.provider);
  const directory = directoryOf(provider, integration);
  const finder = new PeopleFinder(db, directory);
  const found = await finder.withOwned(await finder.find(person));
  const held: PersonExport = {
    records: [],
    unified: {},
    history: [],
    writes: await findWritesAbout(db, vault, directory, found, person.email),
  };

  for (const [model, ids] of found) {
    const key = { integrationId: integration.id, model };
    const records = [...(await readRecords(db, key, ids)).values()];
    for (const record of records) {
      const hasFile = provider.models[model]?.file && (await findFile(db, key, record.id));
      const path = ['v1', 'integrations', integration.id, 'records', model, record.id, 'file'].map(
        encodeURIComponent,
      );
      held.records.push({ model, ...record, ...(hasFile && { file_url: `/${path.join('/')}` }) });
    }
    held.history.push(...(await readHistoryOf(db, key, ids)));
    if (directory.isVerbatim(model)) held.unified[model] = records.map(served);
    for (const list of directory.listsOf(model)) {
      const unifiedIds = ids.map((id) => directory.idOf(list, id));
      held.unified[list] = [...(await readMapped(db, { ...key, model: list }, unifiedIds)).values()].map(
        served,
      );
      held.history.push(...(await readHistoryOf(db, { ...key, model: list }, unifiedIds)));
    }
  }
  held.history.sort((a, b) => a.at.localeCompare(b.at));
  return held;
}
