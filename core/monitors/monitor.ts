import { RE2JS } from 're2js';
import { z } from 'zod';
import { CHANGE_TYPES } from '../changes/difference.js';
import { messageOf } from '../errors.js';
import { DATE_ORDERS, readDate } from '../values/dates.js';
import { readNumber } from '../values/numbers.js';
import { OPERATOR_NAMES, OPERATORS, type Operand, type OperatorName } from './operators.js';

const MAX_PATTERN_LENGTH = 1000;
/** Matching costs the text's length times this, and `(a{30}){30}` shows that short patterns can be large. */
const MAX_PATTERN_INSTRUCTIONS = 500;

const fieldPath = z.string().max(500).regex(/\S/, 'Name a field, such as "title" or "location.city"');
const scalar = z.union([z.string().max(10_000), z.number(), z.boolean()]);

const watchedFieldSchema = z.strictObject({
  fieldName: fieldPath,
  operator: z.enum(CHANGE_TYPES).optional().describe('The kind of change to report. Omitted: all three'),
  isKeyField: z.boolean().optional(),
  isKey: z.boolean().optional().describe('Another name for isKeyField'),
});

const conditionSchema = z
  .strictObject({
    type: z
      .enum(['SINGLE', 'ANY'])
      .optional()
      .describe('SINGLE, the default, tests `field`; ANY tests every field'),
    field: z.string().max(500).nullish(),
    operator: z.enum(OPERATOR_NAMES),
    value: z.union([scalar, z.array(scalar).min(1).max(1000)]).nullish(),
  })
  .superRefine(({ type, field, operator, value }, context) => {
    if (type !== 'ANY' && !field?.trim())
      context.addIssue({
        code: 'custom',
        path: ['field'],
        message: 'Name the field to test, or set type to ANY',
      });
    const needed = whatOperandLacks(operator, value ?? undefined);
    const subject = field ? `${operator} on "${field}"` : operator;
    if (needed) context.addIssue({ code: 'custom', path: ['value'], message: `${subject} needs ${needed}` });
  });

/** Kadoa's `monitoring` object, with three settings of ours. It parses to the JSON that it was given. */
export const monitorSchema = z.strictObject({
  fields: z.array(watchedFieldSchema).min(1).max(500).optional().describe('Omitted: every field is watched'),
  conditions: z
    .strictObject({
      logicalOperator: z.enum(['AND', 'OR']).optional().describe('AND by default'),
      conditions: z.array(conditionSchema).min(1).max(100),
    })
    .nullish(),
  change_types: z.array(z.enum(CHANGE_TYPES)).min(1).optional(),
  date_order: z.enum(DATE_ORDERS).optional().describe('How to read 03/04/2025'),
  decimal_mark: z.enum(['.', ',']).optional().describe('How to read 1.200 and 1,200'),
  channels: z
    .array(z.unknown())
    .optional()
    .describe('Accepted for Kadoa and unused: create endpoints instead'),
});

export type Monitor = z.infer<typeof monitorSchema>;
export type WatchedField = z.infer<typeof watchedFieldSchema>;
export type Condition = z.infer<typeof conditionSchema>;

function whatOperandLacks(operator: OperatorName, value: Operand | undefined): string | undefined {
  const { takes } = OPERATORS[operator];
  if (takes === 'nothing') return undefined;
  if (value === undefined) return 'a value';
  if (Array.isArray(value) && takes !== 'list') return 'one value; only IN and NOT_IN take a list';
  const given = JSON.stringify(value);
  if (takes === 'number' && readNumber(value) === undefined) return `a number, not ${given}`;
  if (takes === 'days' && !(Number(readNumber(value)) >= 0)) return `a number of days, not ${given}`;
  if (takes === 'date' && readDate(value).length === 0) return `a date such as 2025-01-15, not ${given}`;
  return takes === 'pattern' ? whatPatternLacks(String(value)) : undefined;
}

function whatPatternLacks(pattern: string): string | undefined {
  if (pattern.length > MAX_PATTERN_LENGTH) return `a pattern of at most ${MAX_PATTERN_LENGTH} characters`;
  try {
    const isSmall = RE2JS.compile(pattern).programSize() <= MAX_PATTERN_INSTRUCTIONS;
    return isSmall ? undefined : 'a simpler pattern: lower its repeat counts';
  } catch (error) {
    return `a pattern in RE2 syntax, which has no lookaround or backreferences (${messageOf(error)})`;
  }
}

/** Every field that a monitor names. */
export function fieldsNamedBy(monitor: Monitor | null | undefined): string[] {
  const watched = monitor?.fields?.map(({ fieldName }) => fieldName) ?? [];
  const tested = monitor?.conditions?.conditions.flatMap(
    ({ type, field }) => (type !== 'ANY' && field) || [],
  );
  return [...new Set([...watched, ...(tested ?? [])])];
}
