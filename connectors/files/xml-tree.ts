import { decodeHTMLStrict } from 'entities';
import sax from 'sax';
import { MAX_DEPTH } from '../../core/json.js';
import { tooLarge } from './limits.js';
import type { Reading } from './options.js';
import type { Text } from './text.js';

export interface XmlElement {
  /** With its prefix, as written. */
  tag: string;
  /** Without it. */
  name: string;
  attributes: [tag: string, value: string][];
  content: (XmlElement | string)[];
}

/** A declared entity that is plain text. The others name a file or an address, or can grow without bound. */
const PLAIN_ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"<]*)"|'([^'<]*)')\s*>/g;
const MOST_FROM_ENTITIES = 16 * 2 ** 20;
/** So many elements of one name in one parent are enough to show a document's shape. */
const ALIKE_IN_OUTLINE = 20;

export const localName = (tag: string) => tag.slice(tag.indexOf(':') + 1);

/** By default it refuses an attribute or a comment of over 64 KB. The file's own limit is enough. */
export const newXmlParser = () => Object.assign(sax.parser(true), { bufferCheckPosition: Infinity });

export const childrenOf = ({ content }: XmlElement) => content.filter((item) => typeof item !== 'string');

/** The root element, with only the first few of each list. */
export async function outlineOf(text: Text, reading: Reading): Promise<XmlElement> {
  const roots: XmlElement[] = [];
  const tallies: Map<string, number>[] = [];
  await walk(text, reading, {
    keeps(element, parents) {
      tallies.length = parents.length + 1;
      if (parents.length === 0) return roots.push(element) > 0;
      const tally = (tallies[parents.length] ??= new Map<string, number>());
      const count = (tally.get(element.tag) ?? 0) + 1;
      tally.set(element.tag, count);
      return count <= ALIKE_IN_OUTLINE;
    },
  });
  const [root, second] = roots;
  if (root && !second) return root;
  throw reading.error('is not one XML document. Put its records inside a single root element.');
}

/** Hands over the elements at a path, some at a time, and keeps nothing else. */
export async function readElements(
  text: Text,
  reading: Reading,
  isStep: (element: XmlElement, depth: number) => boolean,
  depth: number,
  take: (elements: XmlElement[]) => Promise<void>,
): Promise<void> {
  const found: XmlElement[] = [];
  await walk(text, reading, {
    keeps: (element, { length }) => length > depth || isStep(element, length),
    attachesBelow: depth,
    closed: (element, { length }) => length === depth && found.push(element),
    pause: () => take(found.splice(0)),
  });
}

interface Walker {
  /** If not, the element is skipped with all that is in it. */
  keeps(element: XmlElement, parents: XmlElement[]): boolean;
  /** Elements above this depth are left empty. */
  attachesBelow?: number;
  closed?(element: XmlElement, parents: XmlElement[]): unknown;
  pause?(): Promise<void>;
}

/** Nothing outside the text is ever read. */
async function walk(text: Text, reading: Reading, walker: Walker): Promise<void> {
  const { attachesBelow = 0 } = walker;
  const parser = newXmlParser();
  const open: XmlElement[] = [];
  let [skipped, hasJustSkipped, isAtEnd] = [0, false, false];
  const parent = () => (open.length > attachesBelow ? open.at(-1) : undefined);

  parser.ENTITIES = entitiesFor('', reading);
  parser.ondoctype = (declarations) => (parser.ENTITIES = entitiesFor(declarations, reading));
  parser.onopentag = ({ name: tag, attributes: given }) => {
    if (open.length + skipped >= MAX_DEPTH / 2)
      throw reading.error(`is XML that nests deeper than ${MAX_DEPTH / 2} levels. Check its source.`);
    if (skipped > 0) return void skipped++;
    const attributes = Object.entries(given as Record<string, string>).filter(
      ([name]) => !/^xmlns(:|$)/.test(name),
    );
    const element = { tag, name: localName(tag), attributes, content: [] };
    hasJustSkipped = !walker.keeps(element, open);
    if (hasJustSkipped) return void skipped++;
    parent()?.content.push(element);
    open.push(element);
  };
  parser.onclosetag = () => {
    if (skipped > 0) return void skipped--;
    const element = open.pop();
    hasJustSkipped = false;
    if (element) walker.closed?.(element, open);
  };
  parser.ontext = parser.oncdata = (piece) => {
    if (!hasJustSkipped) parent()?.content.push(piece);
  };
  // Never repeats the parser's message, which quotes the data.
  parser.onerror = () => {
    throw reading.error(
      isAtEnd
        ? 'ends in the middle of its XML, so it was probably cut off. Get a complete copy.'
        : `is not valid XML near line ${parser.line + 1}. Look for a tag that is not closed, or a bare & or <.`,
    );
  };
  for await (const piece of text.pieces()) {
    parser.write(piece);
    await walker.pause?.();
  }
  isAtEnd = true;
  parser.close();
}

/** HTML's entities count as declared, since feeds use `&nbsp;` freely. An unknown one stays as written. */
function entitiesFor(declarations: string, reading: Reading): Record<string, string> {
  const declared = new Map(
    [...declarations.matchAll(PLAIN_ENTITY)].map(([, name, double, single]) => [
      `&${name};`,
      double ?? single ?? '',
    ]),
  );
  const isNested = [...declared.values()].some((value) =>
    value.match(/&[\w.-]+;/g)?.some((name) => declared.has(name)),
  );
  if (isNested || declarations.replace(PLAIN_ENTITY, '').includes('<!ENTITY'))
    throw reading.error(
      'declares an external or nested XML entity, which is never resolved. Export it without.',
    );

  const most = Math.min(reading.maxBytes, MOST_FROM_ENTITIES);
  let size = 0;
  function resolve(_: object, name: string): string {
    const own = declared.get(`&${name};`);
    size += own?.length ?? 0;
    if (size > most) throw reading.error(`with its entities ${tooLarge(most)}`);
    return decodeHTMLStrict(own ?? `&${name};`);
  }
  return new Proxy({}, { get: resolve });
}
