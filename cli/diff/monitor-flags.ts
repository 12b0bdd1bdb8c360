import { CHANGE_TYPES } from '../../core/changes/difference.js';
import { InputError, messageOf } from '../../core/errors.js';
import { isJsonObject } from '../../core/json.js';
import { monitorSchema, type Condition, type Monitor } from '../../core/monitors/monitor.js';
import { OPERATOR_NAMES, type OperatorName } from '../../core/monitors/operators.js';
import { describeIssues } from '../../core/validation.js';
import { readInput } from './read-input.js';
import type { TypedFields } from './typed-fields.js';

export interface MonitorFlags {
  monitor?: string;
  fields?: string[];
  types?: string[];
  where?: string[];
  any?: boolean;
  dateOrder?: Monitor['date_order'];
  decimalMark?: Monitor['decimal_mark'];
}

const SYMBOLS: Record<string, OperatorName> = {
  '>=': 'GREATER_THAN_OR_EQUAL',
  '<=': 'LESS_THAN_OR_EQUAL',
  '!=': 'NOT_EQUALS',
  '==': 'EQUALS',
  '>': 'GREATER_THAN',
  '<': 'LESS_THAN',
  '=': 'EQUALS',
  '~': 'MATCHES_REGEX',
};
const WORDS = OPERATOR_NAMES.toSorted((a, b) => b.length - a.length).map((name) =>
  name.replaceAll('_', '[_ -]'),
);
const CONDITION = new RegExp(
  `^("[^"]+"|.+?)(?:\\s*(${Object.keys(SYMBOLS).join('|')})|\\s+(${WORDS.join('|')})(?=\\s|$))(.*)$`,
  'is',
);

const unquote = (text: string) => text.trim().replace(/^(["'])(.*)\1$/s, '$2');

/** The monitor that the command line describes, with its fields spelled as in the records. */
export async function monitorFromFlags(flags: MonitorFlags, typed: TypedFields): Promise<Monitor> {
  const saved = flags.monitor === undefined ? {} : await readMonitor(flags.monitor);
  const fields = flags.fields ? typed.list(flags.fields).map((fieldName) => ({ fieldName })) : saved.fields;
  const conditions = flags.where?.map(parseCondition) ?? saved.conditions?.conditions;
  const savedLogic = flags.where ? undefined : saved.conditions?.logicalOperator;
  return {
    fields: fields?.map((field) => ({ ...field, fieldName: typed.spell(field.fieldName) })),
    conditions: conditions && {
      logicalOperator: flags.any ? 'OR' : savedLogic,
      conditions: conditions.map((one) => ({ ...one, field: one.field && typed.spell(one.field) })),
    },
    change_types: flags.types?.flatMap((list) => list.split(',')).map(parseType) ?? saved.change_types,
    date_order: flags.dateOrder ?? saved.date_order,
    decimal_mark: flags.decimalMark ?? saved.decimal_mark,
  };
}

function parseType(text: string) {
  const type = CHANGE_TYPES.find((name) => name === text.trim().toLowerCase());
  if (!type) throw new InputError(`--types takes ${CHANGE_TYPES.join(', ')}; not "${text}".`);
  return type;
}

function parseCondition(text: string): Condition {
  const [, field, symbol = '', word = '', rest = ''] = CONDITION.exec(text.trim()) ?? [];
  const operator =
    SYMBOLS[symbol] ?? OPERATOR_NAMES.find((name) => name === word.toUpperCase().replace(/[ -]/g, '_'));
  if (field === undefined || operator === undefined)
    throw new InputError(
      `--where '${text}' is not FIELD OPERATOR VALUE. The operators are ` +
        `${Object.keys(SYMBOLS).join(' ')} ${OPERATOR_NAMES.join(' ').toLowerCase()}.`,
    );
  const condition: Condition = {
    ...(field === '*' ? { type: 'ANY' } : { field: unquote(field) }),
    operator,
    value: rest.trim() ? unquote(rest) : undefined,
  };
  const [issue] = monitorSchema.safeParse({ conditions: { conditions: [condition] } }).error?.issues ?? [];
  if (issue) throw new InputError(`--where '${text}': ${issue.message}.`);
  return condition;
}

async function readMonitor(path: string): Promise<Monitor> {
  const text = (await readInput(path)).toString().trim();
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is not valid JSON: ${messageOf(error)}`);
  }
  // The body of a Kadoa workflow, or of an integration, serves as it is.
  const embedded = isJsonObject(document) ? (document.monitoring ?? document.monitor) : undefined;
  const parsed = monitorSchema.safeParse(embedded ?? document);
  if (parsed.success) return parsed.data;
  throw new InputError(`${path} is not a valid monitor. ${describeIssues(parsed.error.issues)}.`);
}
