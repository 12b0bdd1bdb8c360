/**
 * Which source fields each unified field is made of. A mapping is any function, so this is found by experiment: map a
 * made-up record, change one field, map it again, and see what differs. It needs no data, so it holds before a fetch.
 */
import { FieldPaths, valuesAt, withoutPaths } from '../../../core/changes/field-paths.js';
import { isJsonObject, type Json, type JsonObject } from '../../../core/json.js';
import { editAt, isWithin, sieveOf, sorted } from '../../../core/privacy/rules.js';
import { unifiedIds, type Mapping, type View } from '../unified.js';
import { exampleOf, type Example } from './examples.js';
import type { Row } from './joins.js';
import { mapRow } from './map-row.js';

export interface Source {
  model: string;
  /** A dotted path, in which arrays take no step. One that ends in a dot stands for an object's presence. */
  field: string;
  /** The names of the joins that lead to its record. */
  via: string[];
  /** The paths of the unified fields that depend on it, and those of them that show it unaltered. */
  makes: string[];
  copiedTo: string[];
  /** It decides whether a record belongs in the list. */
  decides: boolean;
  /** Set if a record does not fit without it: a value that does. */
  placeholder?: Json;
}

interface Node extends Example {
  view: View;
  via: string[];
  children: Record<string, Node>;
}

/** The record of each view. A join to one that is missing finds nothing. */
type Records = ReadonlyMap<Node, JsonObject>;
/** A unified record's values by path. */
type Outcome = Map<string, string> | 'left out' | 'unfit';

const traces = new WeakMap<Mapping, Source[] | undefined>();

/** Undefined if no made-up record fits. It misses a branch on a value that the view's schema does not name. */
export function sourcesOf(mapping: Mapping): Source[] | undefined {
  if (!traces.has(mapping)) traces.set(mapping, trace(mapping));
  return traces.get(mapping);
}

function trace(mapping: Mapping): Source[] | undefined {
  const nodes = nodesOf(mapping.view);
  const run = runnerOf(mapping, nodes);
  const leaves = nodes.flatMap((node) =>
    [...node.leaves].map(([field, values]) => ({
      node,
      field,
      ...values,
      isRequired: false,
      isNeeded: false,
    })),
  );
  type Leaf = (typeof leaves)[number];
  const branchesOf = (records: Records) => [
    { records, on: [] as Leaf[] },
    ...leaves.flatMap((leaf) =>
      leaf.words.map((word) => ({ records: edited(records, leaf, word), on: [leaf] })),
    ),
  ];
  const made: Records = new Map(nodes.map((node) => [node, node.data]));
  const full = branchesOf(made).find(({ records }) => run(records) instanceof Map)?.records;
  if (!full) return undefined;
  for (const leaf of leaves) {
    const without = edited(full, leaf, undefined);
    leaf.isRequired = run(without) === 'unfit' || !fits(leaf.node, without);
    leaf.isNeeded = leaf.isRequired || leaf.field === 'id' || run(without) === 'left out';
  }

  /** A fallback shows only in the absence of the fields that go before it. */
  function only(records: Records, wanted: Leaf[]): Records {
    const isOnTheWay = ({ via }: Node) =>
      wanted.some(({ node }) => via.every((name, at) => node.via[at] === name));
    const isBeside = ({ node, field }: Leaf) =>
      /(^|\.)id$/.test(field) &&
      wanted.some((other) => other.node === node && other.field.startsWith(field.slice(0, -2)));
    const needed = leaves.filter((leaf) => leaf.isNeeded || wanted.includes(leaf) || isBeside(leaf));
    return new Map(
      [...records].flatMap(([node, data]) => {
        const fields = needed.flatMap((leaf) => (leaf.node === node ? leaf.field : []));
        return isOnTheWay(node) ? [[node, sieveOf({ keep: { '': fields }, omit: [] })(data)]] : [];
      }),
    );
  }

  const unjoined = nodes.slice(1).map((missing) => ({
    records: new Map([...full].filter(([node]) => node !== missing)),
    on: [],
  }));
  const branches = [...branchesOf(full), ...unjoined].map((branch) => ({
    ...branch,
    outcome: run(branch.records),
  }));

  function sourceOf({ view, via }: Node, field: string, pairs: [Outcome, Outcome][]): Source {
    const declared = Object.entries(mapping.alsoMadeOf ?? {}).flatMap(([made, from]) =>
      isWithin(`${view.model}.${field}`, from) ? made : [],
    );
    const makes = sorted([...pairs.flatMap(([a, b]) => differingPaths(a, b)), ...declared]);
    const decides = pairs.some(
      ([a, b]) => ![a, b].includes('unfit') && (a === 'left out') !== (b === 'left out'),
    );
    return { model: view.model, field, via, makes, copiedTo: [], decides };
  }

  const values = leaves.map((leaf): Source => {
    const pairs = branches.flatMap(({ records, on, outcome }) => {
      if (!records.has(leaf.node)) return [];
      const others = records === full ? leaf.others : leaf.others.slice(0, 1);
      const variants = [...(leaf.isRequired ? [] : [undefined]), ...others, ...leaf.words];
      const vary = (base: Records, before = run(base)) =>
        variants
          .map((value) => edited(base, leaf, value))
          .filter((varied) => !leaf.isRequired || fits(leaf.node, varied))
          .map((varied): [Outcome, Outcome] => [before, run(varied)]);
      return [
        ...vary(records, outcome),
        ...(records.size === full.size ? vary(only(records, [leaf, ...on])) : []),
      ];
    });
    const source = sourceOf(leaf.node, leaf.field, pairs);
    const [value = null] = valuesAt(leaf.node.data, leaf.field).flat();
    const shown = pairs.flatMap(([before]) => (before instanceof Map ? before : []));
    source.copiedTo = source.makes.filter((path) =>
      shown.some((byPath) => byPath.get(path) === JSON.stringify(value)),
    );
    return leaf.isRequired ? { ...source, placeholder: value } : source;
  });

  // Where either of two fields will do, as a least or a most pay does for a currency, removing one shows nothing.
  const firstShown = new Map<string, { records: Records; value: string }>();
  for (const { records, outcome } of branches)
    for (const [path, value] of outcome instanceof Map ? outcome : [])
      if (!firstShown.has(path)) firstShown.set(path, { records, value });
  for (const [path, { records, value }] of firstShown) {
    const known = leaves.filter((_, at) => values[at]?.makes.includes(path));
    const isEnough = (some: Leaf[]) => {
      const outcome = run(only(records, some));
      return outcome instanceof Map && outcome.get(path) === value;
    };
    if (known.length === 0 || isEnough(known)) continue;
    for (const [at, leaf] of leaves.entries())
      if (!known.includes(leaf) && isEnough([...known, leaf])) values[at]?.makes.push(path);
  }
  const presences = nodes.flatMap((node) =>
    node.parents.map((field) =>
      sourceOf(
        node,
        `${field}.`,
        branches
          .filter(({ records }) => records.has(node))
          .map(({ records, outcome }) => [outcome, run(edited(records, { node, field }, undefined))]),
      ),
    ),
  );
  return [...values, ...presences];
}

const fits = (node: Node, records: Records) => node.view.schema.safeParse(records.get(node)).success;

/** The view's own comes first. */
function nodesOf(root: View): Node[] {
  const nodes: Node[] = [];
  let serial = 0;
  function add(view: View, via: string[]): Node {
    const node: Node = { view, via, children: {}, ...exampleOf(view.schema, () => ++serial) };
    nodes.push(node);
    for (const [name, join] of Object.entries(view.joins))
      node.children[name] = add(join.view, [...via, name]);
    return node;
  }
  add(root, []);
  return nodes;
}

/** Undefined takes the field out. */
function edited(
  records: Records,
  { node, field }: { node: Node; field: string },
  value: Json | undefined,
): Records {
  const [data = {}, place] = [records.get(node), new FieldPaths([field])];
  return new Map(records).set(
    node,
    value === undefined ? withoutPaths(data, place) : (editAt(data, place, () => value) as JsonObject),
  );
}

function runnerOf(mapping: Mapping, [root]: Node[]): (records: Records) => Outcome {
  const parsed = new WeakMap<JsonObject, object | undefined>();
  function rowOf(node: Node | undefined, records: Records): Row | undefined {
    const data = node && records.get(node);
    if (!data) return undefined;
    if (!parsed.has(data)) parsed.set(data, node.view.schema.safeParse(data).data);
    const row = parsed.get(data) && Object.assign<Row, object | undefined>({}, parsed.get(data));
    for (const [name, { kind }] of row ? Object.entries(node.view.joins) : []) {
      const child = rowOf(node.children[name], records);
      if (row) row[name] = kind === 'one' ? (child ?? null) : [child ?? []].flat();
    }
    return row;
  }
  const source = { id: 'example', idOf: unifiedIds(''), today: '2025-01-01' };
  return (records) => {
    const mapped = mapRow(mapping, rowOf(root, records), source);
    return mapped.kind === 'record' ? valuesByPath(mapped.fields) : mapped.kind;
  };
}

function valuesByPath(value: unknown, path = '', found = new Map<string, string>()): Map<string, string> {
  if (Array.isArray(value)) for (const item of value) valuesByPath(item, path, found);
  else if (isJsonObject(value))
    for (const name in value) valuesByPath(value[name], path ? `${path}.${name}` : name, found);
  else if (value != null) found.set(path, (found.get(path) ?? '') + JSON.stringify(value));
  return found;
}

function differingPaths(a: Outcome, b: Outcome): string[] {
  if (!(a instanceof Map && b instanceof Map)) return [];
  const paths: string[] = [];
  for (const [path, value] of a) if (b.get(path) !== value) paths.push(path);
  for (const path of b.keys()) if (!a.has(path)) paths.push(path);
  return paths;
}
