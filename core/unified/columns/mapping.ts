import { z } from 'zod';
import { DATE_ORDERS } from '../../values/dates.js';
import { nearestName } from '../../nearest.js';
import { CUSTOM, MAPPED_LISTS, TARGETS, type MappedList } from './targets.js';

const SHORT_NAMES: Record<string, MappedList> = {
  employees: 'hris_employees',
  jobs: 'ats_jobs',
  users: 'lms_users',
};

const listSchema = z.preprocess(
  (name) => (typeof name === 'string' ? (SHORT_NAMES[name] ?? name) : name),
  z.enum(MAPPED_LISTS, `Use one of ${MAPPED_LISTS.join(', ')}`),
);

export const columnMappingShape = z.strictObject({
  list: listSchema,
  fields: z
    .record(z.string(), z.string().min(1))
    .optional()
    .describe('The column for each unified field. Default: as the headers suggest'),
  values: z
    .record(z.string(), z.record(z.string(), z.string().nullable()))
    .optional()
    .describe(
      'For each unified field, what its cells stand for, such as {"employment_status": {"A": "ACTIVE"}}',
    ),
  date_order: z.enum(DATE_ORDERS).optional().describe('How to read 03/04/2025'),
  decimal_mark: z.enum(['.', ',']).optional().describe('How to read 1.200 and 1,200'),
});
export type ColumnMapping = z.output<typeof columnMappingShape>;

/** A list's name alone stands for the mapping that the headers suggest. */
export const columnMappingSchema = z.preprocess(
  (given) => (typeof given === 'string' ? { list: given } : given),
  columnMappingShape.superRefine((mapping, context) => {
    const fields = TARGETS[mapping.list].map(({ field }) => field);
    for (const part of ['fields', 'values'] as const)
      for (const field of Object.keys(mapping[part] ?? {}))
        if (!fields.includes(field) && !field.startsWith(CUSTOM))
          context.addIssue({
            code: 'custom',
            path: [part, field],
            message: `A column cannot fill this field of ${mapping.list}. Did you mean ${nearestName(field, fields).name}? Write the unified field first, and the column as its value`,
          });
  }),
);
