/** Finds the records that are about one person, by index wherever there is one. */
import { versionsOf, type Difference } from '../../core/changes/difference.js';
import { valuesAt } from '../../core/changes/field-paths.js';
import { keyText } from '../../core/changes/keys.js';
import type { JsonObject } from '../../core/json.js';
import { emailsOf, normalizeEmail, PEOPLE, type Directory, type Person } from '../../core/privacy/people.js';
import type { Test } from '../../core/unified/lists.js';
import { execute, queryRows, type Queryable } from '../database.js';
import { narrowDown } from '../sync/lookups.js';
import { findProjectionState } from '../sync/projections.js';
import { listRecords, readRecords, type StoredRecord } from '../sync/records.js';
import { findReferrers } from '../sync/references.js';
import { readMapped } from '../sync/unified.js';

/** Ids by model. */
export type RecordIds = Map<string, string[]>;

const RECORDS_PER_READ = 2000;

export class PeopleFinder {
  constructor(
    private readonly db: Queryable,
    private readonly directory: Directory,
  ) {}

  private keyOf(model: string) {
    return { integrationId: this.directory.integrationId, model };
  }

  /** A person's own records. Someone can be both an employee and a learner, or several candidates. */
  async find({ email, id }: Person): Promise<RecordIds> {
    const found: RecordIds = new Map();
    for (const { list, model } of this.directory.people) {
      const ids = await (email === undefined
        ? this.byId(list, model, id ?? '')
        : this.byEmail(list, model, normalizeEmail(email)));
      if (ids.length > 0) found.set(model, [...new Set([...(found.get(model) ?? []), ...ids])]);
    }
    return found.size > 0 || email === undefined ? found : this.byFormerEmail(normalizeEmail(email));
  }

  /** The addresses on these records that nobody else has. */
  async addressesOnlyOf(own: RecordIds): Promise<string[]> {
    const addresses = new Set<string>();
    for (const [model, ids] of own)
      for (const { data } of (await readRecords(this.db, this.keyOf(model), ids)).values())
        for (const email of this.directory.emailsOf(model, data)) addresses.add(email);
    const unshared: string[] = [];
    for (const email of addresses) {
      const holders = [...(await this.find({ email }))];
      if (holders.every(([model, ids]) => ids.every((id) => own.get(model)?.includes(id))))
        unshared.push(email);
    }
    return unshared;
  }

  /** It reads through the history of the people's models. */
  private async byFormerEmail(email: string): Promise<RecordIds> {
    const found: RecordIds = new Map();
    for (const { model } of this.directory.people) {
      const rows = await queryRows<{ difference: Difference }>(
        this.db,
        'select difference from syncline.changes where integration_id = $1 and model = $2 and strpos(lower(difference::text), $3) > 0',
        [this.directory.integrationId, model, email],
      );
      const theirs = rows.filter(({ difference }) =>
        versionsOf(difference).some((data) => this.directory.emailsOf(model, data).includes(email)),
      );
      if (theirs.length > 0)
        found.set(model, [...new Set(theirs.map(({ difference }) => difference.recordId))]);
    }
    return found;
  }

  /** These, and all that belong to them. */
  async withOwned(given: RecordIds): Promise<RecordIds> {
    const found = new Map(given);
    for (const [parent, ids] of found)
      for (const [model, owner] of Object.entries(this.directory.owners)) {
        const owned = owner?.model === parent ? await this.holding(model, owner.field, ids) : [];
        if (owned.length > 0) found.set(model, [...new Set([...(found.get(model) ?? []), ...owned])]);
      }
    return found;
  }

  /** The records of a model, deleted ones too, that have one of these ids in a field. */
  async holding(model: string, field: string, ids: string[]): Promise<string[]> {
    const wanted = new Set(ids);
    const holds = ({ data }: StoredRecord) =>
      valuesAt(data, field)
        .flat()
        .some((value) => wanted.has(keyText(value)));
    if (this.directory.isVerbatim(model))
      return this.among(model, await this.lookUp(model, 'anyOf', field, ids), holds);
    if (await this.isCurrent(model, "task->>'kind' = 'index'"))
      return findReferrers(this.db, this.keyOf(model), field, ids);
    return this.among(model, undefined, holds);
  }

  private async byEmail(list: string, model: string, email: string): Promise<string[]> {
    const { directory } = this;
    const isTheirs = ({ data }: StoredRecord) => directory.emailsOf(model, data).includes(email);
    const isVerbatim = directory.isVerbatim(model);
    // A record that is yet to be built is not in the unified list's index.
    if (!isVerbatim && !(await this.isCurrent(model, 'true', { isServed: true })))
      return this.among(model, undefined, isTheirs);
    const ids: string[] = [];
    for (const path of PEOPLE[list] ?? []) {
      const some = await this.lookUp(list, 'equalsCaseless', path, email, isVerbatim);
      if (!some) return this.among(model, undefined, isTheirs);
      ids.push(...some);
    }
    if (isVerbatim) return this.among(model, ids, isTheirs);
    return this.sourcesOf(list, model, ids, (person) => emailsOf(list, person).includes(email));
  }

  private byId(list: string, model: string, id: string): Promise<string[]> {
    return this.directory.isVerbatim(model)
      ? this.among(model, [id], () => true)
      : this.sourcesOf(list, model, [id], () => true);
  }

  /** A unified id is a digest of its source's, which is nearly always the `remote_id`. */
  private async sourcesOf(
    list: string,
    model: string,
    ids: string[],
    test: (person: JsonObject) => boolean,
  ): Promise<string[]> {
    const people = [...(await readMapped(this.db, this.keyOf(list), ids)).values()].filter(({ data }) =>
      test(data),
    );
    const isSource = (id: string) => people.some((person) => person.id === this.directory.idOf(list, id));
    const remoteIds = people.map(({ data }) => keyText(data.remote_id)).filter(Boolean);
    return this.among(model, remoteIds.every(isSource) ? remoteIds : undefined, ({ id }) => isSource(id));
  }

  private lookUp(list: string, test: Test, path: string, value: string | string[], isVerbatim = true) {
    const table = isVerbatim ? 'syncline.records' : 'syncline.unified_records';
    return narrowDown(this.db, table, { ...this.keyOf(list), isVerbatim }, [{ test, path, value }]);
  }

  /** Whether the projection has the model, and owes no such work. `tasks` is our own SQL. */
  private async isCurrent(model: string, tasks: string, { isServed = false } = {}): Promise<boolean> {
    const { integrationId } = this.directory;
    const entry = (await findProjectionState(this.db, integrationId))?.models[model];
    const sql = `select from syncline.projection_tasks where integration_id = $1 and ${tasks} limit 1`;
    return (
      entry !== undefined && (entry.isServed || !isServed) && !(await execute(this.db, sql, [integrationId]))
    );
  }

  /** Without `ids`, it reads the whole model. */
  private async among(
    model: string,
    ids: string[] | undefined,
    test: (record: StoredRecord) => boolean,
  ): Promise<string[]> {
    const matching = (records: Iterable<StoredRecord>) => [...records].filter(test).map(({ id }) => id);
    if (ids) return matching((await readRecords(this.db, this.keyOf(model), ids)).values());
    const found: string[] = [];
    for (let after: string | undefined = ''; after !== undefined;) {
      const page: StoredRecord[] = await listRecords(this.db, this.keyOf(model), {
        after,
        limit: RECORDS_PER_READ,
        includeDeleted: true,
      });
      found.push(...matching(page));
      after = page[RECORDS_PER_READ - 1]?.id;
    }
    return found;
  }
}
