import { hash } from 'node:crypto';
import { keyOf } from '../../core/changes/keys.js';
import type { JsonObject } from '../../core/json.js';
import { checkEnvelope } from './error-reports.js';
import { checkCount, MAX_RECORDS, MAX_VALUES } from './limits.js';
import { choices, type FileContent, type Reading } from './options.js';
import { countEach, type Text } from './text.js';
import { fieldsOf, groupsIn, isListOf } from './xml-fields.js';
import { childrenOf, localName, outlineOf, readElements, type XmlElement } from './xml-tree.js';

/** The formats that say where their records are, each with its keys in order of preference. */
const KNOWN: Record<string, string[]> = {
  'rss.channel.item': ['guid', 'link'],
  'RDF.item': ['@about', 'link'],
  'feed.entry': ['id'],
  'source.job': ['referencenumber'], // Indeed
  'workzag-jobs.position': ['id'], // Personio
  'Report_Data.Report_Entry': [], // Workday
};
const RECORD = /^(job|position|vacancy|posting|employee|worker|person|user|item|entry|row|record)$/i;
const ASIDE =
  /^(meta|metadata|head|header|links?|paging|pagination|pageinfo|status|errors?|warnings?|schema)$/i;

/** Reads it twice: for where its records are, and then for them. */
export async function readXml(text: Text, reading: Reading): Promise<FileContent> {
  const [tags = 0] = await countEach(text, '<');
  checkCount(tags, MAX_VALUES, 'tags', reading);
  const root = await outlineOf(text, reading);
  const path = findPath(root, reading);
  const elements = path === undefined ? undefined : elementsAt(root, path);
  const envelope = fieldsOf(without(root, new Set(elements)));
  const isReport = /^(errors?|fault)(response)?$/i.test(root.name) && !elements?.length;
  checkEnvelope(isReport ? { error: envelope } : envelope, path ?? '', reading);
  if (!elements) {
    if (path === undefined && root.attributes.length === 0 && Object.keys(envelope).length === 0) return {};
    const others = pathsIn(root);
    const remedy =
      others.length > 0 ? `Set ${reading.spell('records_path')} to ${choices(others)}.` : 'Check its source.';
    throw reading.error(`has no list of records${path ? ` at "${path}"` : ''}. ${remedy}`);
  }
  const steps = (path ?? '').split('.');
  const key = new DefaultKey(path ?? '');
  const isStep = (element: XmlElement, depth: number) => stepOf(element) === steps[depth];
  await readElements(text, reading, isStep, steps.length - 1, async (found) => {
    const records = found.map(fieldsOf);
    key.note(records);
    checkCount(key.count, MAX_RECORDS, 'records', reading);
    await reading.emit(records);
  });
  return { recordsPath: path, envelope, keyFields: key.fields };
}

/** From the root's name on. The user may leave that out, and may write the path as XPath does. */
function findPath(root: XmlElement, reading: Reading): string | undefined {
  if (reading.recordsPath !== undefined) {
    const steps = reading.recordsPath.split(/[./]/).filter(Boolean).map(localName);
    return (steps[0] === stepOf(root) && steps.length > 1 ? steps : [stepOf(root), ...steps]).join('.');
  }
  const known = Object.keys(KNOWN).find((path) => elementsAt(root, path));
  const [path, ...others] = known ? [known] : pathsIn(root);
  if (path === undefined || others.length === 0) return path;
  throw reading.error(
    `has several lists of records. Set ${reading.spell('records_path')} to ${choices([path, ...others])}.`,
  );
}

const stepOf = ({ name }: XmlElement) => name.replaceAll('.', '_');

const hasFields = (element: XmlElement) =>
  childrenOf(element).length > 0 || (element.attributes.length > 0 && element.content.length === 0);

/** Undefined if the path leads nowhere. A list may be empty, unless other records stand in its place. */
function elementsAt(root: XmlElement, path: string): XmlElement[] | undefined {
  const [first, ...steps] = path.split('.');
  let parents: XmlElement[] = [];
  let elements = first === stepOf(root) ? [root] : [];
  for (const step of steps) {
    parents = elements;
    elements = parents.flatMap(childrenOf).filter((child) => stepOf(child) === step);
  }
  if (elements.length > 0) return elements;
  const hasOthers = parents.some((parent) => listsIn(parent, { repeatedOnly: true }).length > 0);
  return parents.length > 0 && !hasOthers ? [] : undefined;
}

/** The paths of the outermost elements that look like records. */
function pathsIn(root: XmlElement): string[] {
  return listsIn(root, { repeatedOnly: false }).map((path) => `${stepOf(root)}.${path}`);
}

function listsIn(parent: XmlElement, options: { repeatedOnly: boolean }): string[] {
  const groups = [...groupsIn(parent).values()].flatMap((group) => {
    const first = group.find(hasFields);
    return first && !ASIDE.test(first.name) ? [{ first, count: group.length }] : [];
  });
  const isNamedAsRecord = ({ name }: XmlElement) => RECORD.test(name) || isListOf(parent.name, name);
  const named = groups.filter(({ first }) => isNamedAsRecord(first));
  const repeated = groups.filter(
    ({ first, count }) => count > 1 && !/^(author|category|contributor)$/.test(first.name),
  );
  const own = new Set([...named, ...repeated]);
  if (own.size > 0) return [...own].map(({ first }) => stepOf(first));

  // One element alone is a record if it has values of its own, and otherwise a wrapper.
  return groups.flatMap(({ first }) => {
    const inside = listsIn(first, { repeatedOnly: true }).map((path) => `${stepOf(first)}.${path}`);
    if (inside.length > 0 || options.repeatedOnly) return inside;
    const isWrapper = childrenOf(first).length > 0 && childrenOf(first).every(hasFields);
    return isWrapper ? listsIn(first, options).map((path) => `${stepOf(first)}.${path}`) : [stepOf(first)];
  });
}

function without(element: XmlElement, records: ReadonlySet<XmlElement>): XmlElement {
  const content = element.content.flatMap((item): XmlElement['content'] =>
    typeof item === 'string' ? [item] : records.has(item) ? [] : [without(item, records)],
  );
  return { ...element, content };
}

/** An optional key such as RSS's `link` serves only if it tells the records apart. */
class DefaultKey {
  count = 0;
  private readonly prescribed?: string;
  private readonly fallback?: string;
  private hasPrescribed = false;
  private readonly digests = new Set<string>();

  constructor(path: string) {
    [this.prescribed, this.fallback] = KNOWN[path] ?? (path.endsWith('.job') ? ['referencenumber'] : []);
  }

  note(records: JsonObject[]): void {
    const keysBy = (field?: string) =>
      field ? records.flatMap((record) => keyOf(record, [field]) ?? []) : [];
    this.count += records.length;
    this.hasPrescribed ||= keysBy(this.prescribed).length > 0;
    if (!this.hasPrescribed)
      for (const key of keysBy(this.fallback)) this.digests.add(hash('sha1', key, 'base64'));
  }

  get fields(): string[] | undefined {
    const field = this.hasPrescribed
      ? this.prescribed
      : this.count > 0 && this.digests.size === this.count && this.fallback;
    return field ? [field] : undefined;
  }
}
