import type { Fields } from '../../kit/records.js';

/** Reported inside HTTP 200. */
export class QueryError extends Error {}

export interface Selection {
  /** The alias, or the name. */
  key: string;
  name: string;
  args: Fields;
  children?: Selection[];
}

/** Type to its fields, separated by spaces. One that holds objects is `name:Type`. */
export type Schema = Record<string, string>;

const TOKEN = /"(?:[^"\\]|\\.)*"|#.*|-?\d+(?:\.\d+)?|\w+|[^\s,]/g;

/** Reads one query with aliases, arguments and variables. Fragments and directives are refused. */
export function parseQuery(source: string, variables: Fields): Selection[] {
  const tokens = (source.match(TOKEN) ?? []).filter((token) => !token.startsWith('#'));
  const declared: Fields = {};

  const accept = (token: string) => tokens[0] === token && tokens.shift() !== undefined;

  function take(pattern: RegExp): string {
    const token = tokens.shift();
    if (token === undefined || !pattern.test(token))
      throw new QueryError(`Parse error on ${token ?? 'end of input'}`);
    return token;
  }

  const name = () => take(/^[a-z_]\w*$/i);

  function until<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!accept(closer)) items.push(item());
    return items;
  }

  function pair(): [string, unknown] {
    const key = name();
    take(/^:$/);
    return [key, value()];
  }

  function value(): unknown {
    if (accept('{')) return Object.fromEntries(until('}', pair));
    if (accept('[')) return until(']', value);
    if (/^(".+|-?\d.*|true|false|null)$/.test(tokens[0] ?? '')) return JSON.parse(take(/./));
    if (!accept('$')) return name();
    const variable = name();
    if (!(variable in declared)) throw new QueryError(`Variable $${variable} is used but not declared`);
    return declared[variable];
  }

  function declaration(): void {
    take(/^\$$/);
    const variable = name();
    take(/^:$/);
    while (/^[\w[\]!]/.test(tokens[0] ?? '')) tokens.shift();
    const fallback = accept('=') ? value() : undefined;
    declared[variable] = variables[variable] ?? fallback;
  }

  function selection(): Selection {
    const key = name();
    const field = accept(':') ? name() : key;
    const args = Object.fromEntries(accept('(') ? until(')', pair) : []);
    return { key, name: field, args, children: accept('{') ? until('}', selection) : undefined };
  }

  if (accept('query') && /^\w/.test(tokens[0] ?? '')) name();
  if (accept('(')) until(')', declaration);
  take(/^\{$/);
  const selections = until('}', selection);
  if (tokens.length > 0) throw new QueryError(`Parse error on ${tokens[0]}`);
  return selections;
}

/** Refuses what the schema lacks, and counts the fields asked for. */
export function validate(schema: Schema, type: string, selections: Selection[]): number {
  const fields = (schema[type] ?? '').split(/\s+/).map((field) => field.split(':'));
  let count = 0;
  for (const { name, children } of selections) {
    const field = fields.find(([known]) => known === name);
    if (!field) throw new QueryError(`Field '${name}' doesn't exist on type '${type}'`);
    const [, inner] = field;
    if (inner && !children?.length)
      throw new QueryError(`Field '${name}' returns ${inner} but has no selections`);
    if (!inner && children) throw new QueryError(`Selections can't be made on the scalar '${name}'`);
    count += inner && children ? validate(schema, inner, children) : 1;
  }
  return count;
}

/** The parts of `value` that were asked for. */
export function project(value: unknown, selections?: Selection[]): unknown {
  if (value == null || !selections) return value ?? null;
  if (Array.isArray(value)) return value.map((item) => project(item, selections));
  const fields = value as Fields;
  return Object.fromEntries(
    selections.map(({ key, name, children }) => [key, project(fields[name], children)]),
  );
}
