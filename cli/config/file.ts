import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { LineCounter, parseDocument, stringify, visit } from 'yaml';
import { z } from 'zod';
import { newEndpointSchema } from '../../core/endpoints/endpoint.js';
import { InputError, messageOf } from '../../core/errors.js';
import { integrationPatchSchema } from '../../core/integrations/config.js';
import { isJsonObject, type Json, type JsonObject } from '../../core/json.js';
import { nearestName } from '../../core/nearest.js';
import { scopeSettingsSchema } from '../../core/privacy/settings.js';
import { parseInput } from '../../core/validation.js';
import { nameOf, readInput } from '../diff/read-input.js';
import { assertDistinct, SECTIONS, type Installation, type Kind } from './installation.js';

export type ConfigFile = { version: 1 | '1' } & Partial<Record<Kind, Record<string, JsonObject>>>;

function sorted(value: Json): Json {
  if (Array.isArray(value)) return value.map(sorted);
  if (!isJsonObject(value)) return value;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([name, inner]) => [name, sorted(inner)]));
}

/** Equal settings give an equal file, whatever their ids and the order in which they were made. */
export function fileOf(installation: Installation): ConfigFile {
  assertDistinct(installation.endpoints);
  const sections = SECTIONS.map((kind) => {
    const entries = installation[kind].map(({ name, settings }) => [name, settings] as const);
    return [kind, sorted(Object.fromEntries(entries))] as const;
  });
  return { version: 1, ...Object.fromEntries(sections) };
}

export const toYaml = (file: ConfigFile) => stringify(file, { lineWidth: 0 }).trimEnd();

function withKeys<Shape extends z.ZodRawShape>(shape: Shape, help: string) {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    error(issue) {
      if (issue.code !== 'unrecognized_keys') return help;
      const hints = issue.keys.map((key) => {
        const { name, isNear } = nearestName(key, known);
        return `There is no setting "${key}". ${isNear ? `Did you mean ${name}?` : `Choose from ${known.join(', ')}.`}`;
      });
      return hints.join(' ');
    },
  });
}

/** Only the keys are checked here. The server checks the values, once references are filled in. */
function section(keys: string[]) {
  const shape = Object.fromEntries(keys.map((key) => [key, z.json().optional()]));
  const entry = withKeys(shape, 'Give its settings, indented below its name');
  return z
    .record(z.string(), entry, 'Write each entry as "name:" with its settings below, or {} for none')
    .optional();
}

// An entry's name is its label.
const endpointKeys = newEndpointSchema.options
  .flatMap(({ shape }) => Object.keys(shape))
  .filter((key) => key !== 'label');

const fileSchema = withKeys(
  {
    version: z.literal([1, '1'], 'This release reads version 1').default(1),
    scope_configs: section(Object.keys(scopeSettingsSchema.shape)),
    integrations: section(['provider', ...Object.keys(integrationPatchSchema.shape)]),
    endpoints: section([...endpointKeys, 'enabled']),
  },
  `It has none of ${SECTIONS.join(', ')}. Make one with \`syncline config export\``,
);

/** Windows PowerShell's `>` writes UTF-16. */
function decode(bytes: Buffer): string {
  if (/^(fffe|feff)/.test(bytes.toString('hex', 0, 2))) return iconv.decode(bytes, 'utf-16');
  if (!isUtf8(bytes) || bytes.includes(0)) throw new InputError('It is not UTF-8 text. Save it as UTF-8.');
  return iconv.decode(bytes, 'utf-8');
}

/** Errors give the place and not the line's text, in case someone has put a secret there. */
function parseYaml(text: string): unknown {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, stringKeys: true });
  const faultAt = (offset: number, message: string) =>
    new InputError(`Line ${lineCounter.linePos(offset).line}: ${message}`);
  const comment = /^\s*\{/.test(text) && /^[ \t]*\/[/*]/m.exec(text);
  if (comment) throw faultAt(comment.index, 'Begin a comment with #, also in JSON.');
  const [fault] = [...document.errors, ...document.warnings];
  if (fault?.code === 'MULTIPLE_DOCS')
    throw faultAt(
      fault.pos[0],
      'A second document begins here. Join them, or apply each as a file of its own.',
    );
  if (fault) throw faultAt(fault.pos[0], `${fault.message}. Write it as YAML or JSON.`);
  visit(document, {
    Scalar(_key, { value, source = '', range }) {
      const losesDigits = /^[-+]?0[\dxo]|^\+|^-?\d{16,}$|^\d+e\d+$/i.test(source);
      if (typeof value === 'number' && losesDigits && String(value) !== source)
        throw faultAt(range?.[0] ?? 0, `${source} would be read as the number ${value}. Put it in quotes.`);
    },
  });
  return document.toJS({ maxAliasCount: 100_000 });
}

export async function readConfigFile(path: string): Promise<ConfigFile> {
  const bytes = await readInput(path);
  try {
    return parseInput(fileSchema, parseYaml(decode(bytes))) as ConfigFile;
  } catch (error) {
    throw new InputError(`${nameOf(path)}: ${messageOf(error)}`);
  }
}
