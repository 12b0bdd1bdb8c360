import { decodeHTMLStrict } from 'entities';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { MAX_DEPTH } from '../../core/json.js';
import { checkOccurrences, MAX_VALUES, tooLarge } from './limits.js';
import type { Reading } from './options.js';

export interface XmlElement {
  /** With its prefix, as written. */
  tag: string;
  /** Without it. */
  name: string;
  attributes: [tag: string, value: string][];
  content: (XmlElement | string)[];
}

/** A node as fast-xml-parser gives it with `preserveOrder`. */
type ParsedNode = Record<string, unknown> & {
  '#text'?: string;
  '#cdata'?: ParsedNode[];
  ':@'?: Record<string, string>;
};

const PROLOG = /^(?:\s|<\?[^]*?\?>|<!--[^]*?-->)*/;
const DOCTYPE = /^<!DOCTYPE[^[>]*(?:\[([^]*?)\]\s*)?>/;
/** A declared entity that is plain text. The others name a file or an address, or can grow without bound. */
const PLAIN_ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"<]*)"|'([^'<]*)')\s*>/g;
/** The parser keeps several objects for each tag. */
const MAX_TAGS = MAX_VALUES / 4;

export const localName = (tag: string) => tag.slice(tag.indexOf(':') + 1);

export const childrenOf = ({ content }: XmlElement) => content.filter((item) => typeof item !== 'string');

/** The root element. Nothing outside the text is ever read: the parser is not shown the document type at all. */
export function parseXml(text: string, reading: Reading): XmlElement {
  checkOccurrences(text, '<', MAX_TAGS, 'tags', reading);
  const [prolog = ''] = PROLOG.exec(text) ?? [];
  const [doctype = '', declarations = ''] = DOCTYPE.exec(text.slice(prolog.length)) ?? [];
  const skipped = prolog + doctype;
  const body = skipped.replace(/[^\n]/g, '') + text.slice(skipped.length);
  const decode = decoderFor(declarations, text.length, reading);
  checkWellFormed(body, reading);

  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    // The parser refuses a tag such as <constructor>, unless it is told apart from JavaScript's own.
    transformTagName: (tag) => (tag.startsWith('<') ? tag : `<${tag}`),
    ignorePiTags: true,
    cdataPropName: '#cdata',
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    maxNestedTags: MAX_DEPTH / 2,
  });
  let nodes: ParsedNode[];
  try {
    nodes = parser.parse(body) as ParsedNode[];
  } catch {
    throw reading.error(
      `is XML that is malformed, or nests deeper than ${MAX_DEPTH / 2} levels. Check its source.`,
    );
  }
  const [root, second] = nodes
    .map((node) => toContent(node, decode))
    .filter((item) => typeof item !== 'string');
  if (!root || second)
    throw reading.error('is not one XML document. Put its records inside a single root element.');
  return root;
}

/** Never repeats the validator's message, which quotes the data. */
function checkWellFormed(text: string, reading: Reading): void {
  const result = XMLValidator.validate(text);
  if (result === true) return;
  const root = /<([^\s/>]+)/.exec(text)?.[1];
  throw reading.error(
    root && !text.includes(`</${root}`)
      ? 'ends in the middle of its XML, so it was probably cut off. Get a complete copy.'
      : `is not valid XML near line ${result.err.line}. Look for a tag that is not closed, or a bare & or <.`,
  );
}

/** HTML's entities count as declared, since feeds use `&nbsp;` freely. */
function decoderFor(declarations: string, size: number, reading: Reading): (text: string) => string {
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

  return (text) =>
    text.replace(/&#?[\w.-]+;/g, (reference) => {
      const value = decodeHTMLStrict(declared.get(reference) ?? reference);
      size += value.length - reference.length;
      if (size > reading.maxBytes) throw reading.error(tooLarge(reading.maxBytes));
      return value;
    });
}

function toContent(node: ParsedNode, decode: (text: string) => string): XmlElement | string {
  if (node['#cdata']) return node['#cdata'][0]?.['#text'] ?? '';
  const key = Object.keys(node).find((name) => name.startsWith('<'));
  if (key === undefined) return decode(node['#text'] ?? '');
  const tag = key.slice(1);
  return {
    tag,
    name: localName(tag),
    attributes: Object.entries(node[':@'] ?? {})
      .filter(([name]) => !/^@xmlns(:|$)/.test(name))
      .map(([name, value]) => [name.slice(1), decode(value)]),
    content: (node[key] as ParsedNode[]).map((child) => toContent(child, decode)),
  };
}
