import { AsyncLocalStorage } from 'node:async_hooks';
import pg from 'pg';
import { MINUTE, SECOND } from '../core/duration.js';
import { codeOf } from '../core/errors.js';
import { parseJson } from '../core/json.js';

export type Database = pg.Pool;
export type Transaction = pg.PoolClient;
export type Queryable = Database | Transaction;

const { builtins } = pg.types;

// Per pool, since the global parsers belong to the program that imports us.
const types = new pg.TypeOverrides();
const parseTimestamp = pg.types.getTypeParser(builtins.TIMESTAMPTZ) as (text: string) => Date;
types.setTypeParser(builtins.JSON, parseJson);
types.setTypeParser(builtins.JSONB, parseJson);
// Records that were written together have the same time, and are often read together.
let lastTime = { text: '', iso: '' };
types.setTypeParser(builtins.TIMESTAMPTZ, (text) => {
  if (text !== lastTime.text) lastTime = { text, iso: parseTimestamp(text).toISOString() };
  return lastTime.iso;
});

const QUERY_TIMEOUT_MS = MINUTE;
/** Postgres ends a slow statement itself. If even that answer is overdue by this much, the connection is dead. */
const ANSWER_GRACE_MS = 5 * SECOND;

interface Route {
  /** Reaches Postgres itself, for what needs a session of its own. */
  directUrl: string;
  queryTimeoutMs: number;
  /** Known after the first connection: no pooler is in between, so a session's settings and statements last. */
  ownsSessions?: boolean;
}

/** Of each pool, and of each of its connections. */
const routes = new WeakMap<object, Route>();

/** Waits for a turn to use a connection. The function that it gives ends the turn. */
export type Gate = () => Promise<(() => void) | undefined>;

const gates = new AsyncLocalStorage<Gate | undefined>();

/** Whatever `work` sets off takes its connections through the gate, or with none, straight from the pool. */
export function withGate<T>(gate: Gate | undefined, work: () => T): T {
  // Merely using the storage slows every promise, which a process without gates need not pay for.
  return gate || gates.getStore() ? gates.run(gate, work) : work();
}

type OnConnect = Parameters<pg.Pool['connect']>[0];

class GatedPool extends pg.Pool {
  override connect(): Promise<pg.PoolClient>;
  /** The form that `query` uses. */
  override connect(callback: OnConnect): void;
  override connect(callback?: OnConnect): Promise<pg.PoolClient> | void {
    const gate = gates.getStore();
    if (!gate) return callback ? super.connect(callback) : super.connect();
    const connecting = this.connectInTurn(gate);
    if (!callback) return connecting;
    connecting.then(
      (client) => callback(undefined, client, (error?: Error) => client.release(error)),
      (error: Error) => callback(error, undefined, () => {}),
    );
  }

  private async connectInTurn(gate: Gate): Promise<pg.PoolClient> {
    const endTurn = await gate();
    try {
      const client = await super.connect();
      const release = client.release.bind(client);
      client.release = (error) => {
        release(error);
        endTurn?.();
      };
      return client;
    } catch (error) {
      endTurn?.();
      throw error;
    }
  }
}

export function openDatabase(
  connectionString: string,
  maxConnections = 10,
  queryTimeoutMs = QUERY_TIMEOUT_MS,
  directUrl = connectionString,
): Database {
  const route: Route = { directUrl, queryTimeoutMs };
  async function onConnect(client: pg.ClientBase & { processID?: number }): Promise<void> {
    // A pooler makes up the process id that it gives to its clients.
    const { rows } = await client.query<{ pid: number }>('select pg_backend_pid() as pid');
    route.ownsSessions = rows[0]?.pid === client.processID;
    routes.set(client, route);
    if (route.ownsSessions) await client.query(`set statement_timeout = ${queryTimeoutMs}`);
  }
  const pool = new GatedPool({
    connectionString,
    types,
    max: maxConnections,
    application_name: 'syncline',
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    query_timeout: queryTimeoutMs + ANSWER_GRACE_MS,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, whatever its type says.
    onConnect,
  });
  routes.set(pool, route);
  // A lost connection fails its next query and leaves the pool. Unheard, its error event would end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

/** A connection outside the pool and past any pooler, with no timeouts. */
export function directClient(db: Database, application_name = 'syncline'): pg.Client {
  const connectionString = routes.get(db)?.directUrl ?? db.options.connectionString;
  return new pg.Client({
    connectionString,
    application_name,
    keepAlive: true,
    connectionTimeoutMillis: 30_000,
  });
}

type FollowUp = (db: Database) => void;
const followUps = new WeakMap<Queryable, Set<FollowUp>>();

/** Calls `followUp` once what was just written is committed. */
export function afterCommit(db: Queryable, followUp: FollowUp): void {
  if ('release' in db) followUps.get(db)?.add(followUp);
  else withGate(undefined, () => followUp(db));
}

/** `first` is a statement that shares the round trip of BEGIN. `work` gets the number of rows that it touched. */
export async function transaction<T>(
  db: Database,
  work: (tx: Transaction, rowsOfFirst: number) => Promise<T>,
  first = '',
): Promise<T> {
  const tx = await db.connect();
  const waiting = new Set<FollowUp>();
  followUps.set(tx, waiting);
  const { ownsSessions = true, queryTimeoutMs } = routes.get(tx) ?? {};
  try {
    // The timeout frees the locks of a frozen worker for the attempt that replaces it.
    const begin = "begin; set local idle_in_transaction_session_timeout = '30s';";
    const timeout = ownsSessions ? '' : `set local statement_timeout = ${queryTimeoutMs};`;
    const results = (await tx.query(`${begin} ${timeout} ${first}`)) as unknown as pg.QueryResult[];
    // It has its turn. If it needs a second connection, waiting for another could deadlock.
    const result = await withGate(undefined, () => work(tx, results.at(-1)?.rowCount ?? 0));
    await tx.query('commit');
    tx.release();
    for (const followUp of waiting) afterCommit(db, followUp);
    return result;
  } catch (error) {
    await tx.query('rollback').then(
      () => tx.release(),
      () => tx.release(true),
    );
    throw error;
  } finally {
    longTimeouts.delete(tx);
  }
}

/**
 * For reading a page of a long list. Where statistics are missing or average, the planner takes a large customer's
 * list for a short one, and would read and sort all of it for each page.
 */
export async function inIndexOrder<T>(db: Queryable, read: (tx: Transaction) => Promise<T>): Promise<T> {
  const noSorting = 'set local enable_sort = off';
  if (!('release' in db)) return transaction(db, read, noSorting);
  await db.query(noSorting);
  const page = await read(db);
  await db.query('set local enable_sort = default');
  return page;
}

const longTimeouts = new WeakMap<Queryable, number>();

/** For the rest of a transaction whose statements take as long as a customer's data is large. */
export async function allowLongQueries(tx: Transaction, timeoutMs: number): Promise<void> {
  await tx.query(`set local statement_timeout = ${timeoutMs}`);
  longTimeouts.set(tx, timeoutMs + ANSWER_GRACE_MS);
}

type Statement = string | { name: string; text: string };

const preparedNames = new Map<string, string>();

/**
 * Planned once for each connection. Only for inserts, and for lookups by key in tables that grow slowly:
 * the plan may date from when the table was empty.
 */
export function prepared(text: string): Statement {
  const name = preparedNames.get(text) ?? `syncline_${preparedNames.size}`;
  preparedNames.set(text, name);
  return { name, text };
}

function run(db: Queryable, sql: Statement, values: unknown[]): Promise<pg.QueryResult> {
  const { text, name } = typeof sql === 'string' ? { text: sql, name: undefined } : sql;
  const query = {
    text,
    name: routes.get(db)?.ownsSessions ? name : undefined,
    query_timeout: longTimeouts.get(db),
  };
  return db.query(query, values);
}

export async function queryRows<Row>(db: Queryable, sql: Statement, values: unknown[] = []): Promise<Row[]> {
  return (await run(db, sql, values)).rows as Row[];
}

/** The first row, if any. */
export async function queryRow<Row>(
  db: Queryable,
  sql: Statement,
  values: unknown[] = [],
): Promise<Row | undefined> {
  return (await queryRows<Row>(db, sql, values))[0];
}

/** For statements that always return one row, such as aggregates and `insert … returning`. */
export async function queryOne<Row>(db: Queryable, sql: Statement, values: unknown[] = []): Promise<Row> {
  const row = await queryRow<Row>(db, sql, values);
  if (!row) throw new Error('The statement returned no row');
  return row;
}

/** The number of rows that a statement touched. */
export async function execute(db: Queryable, sql: Statement, values: unknown[] = []): Promise<number> {
  return (await run(db, sql, values)).rowCount ?? 0;
}

/** Whether the database, not the statement, is at fault, so that the same statement may work later. */
export function isDatabaseOutage(error: unknown): boolean {
  const code = codeOf(error) ?? '';
  if (error instanceof pg.DatabaseError) return /^(08|25P03|40|53|57|58)/.test(code);
  // The driver gives its own connection errors no code.
  return /^E[A-Z_]+$/.test(code) && !code.startsWith('ERR_')
    ? true
    : /connection (terminated|error)|timeout exceeded|query read timeout/i.test(String(error));
}

/** Whether Postgres refused text for holding a NUL character. */
export function isUnstorableText(error: unknown): boolean {
  return error instanceof pg.DatabaseError && (error.code === '22021' || error.code === '22P05');
}

function isUniqueViolation(error: unknown): boolean {
  return codeOf(error) === '23505';
}

/** For rows that are seldom there already. If one is, the plain insert is undone, and `otherwise` runs in its place. */
export async function insertOr<T>(
  tx: Transaction,
  insert: () => Promise<T>,
  otherwise: () => Promise<T>,
): Promise<T> {
  await tx.query('savepoint before_insert');
  try {
    return await insert();
  } catch (error) {
    if (!isUniqueViolation(error)) throw error;
    await tx.query('rollback to before_insert');
    return otherwise();
  }
}
