/** The flags for what is stored, and of whom, that `add`, `update` and `link` share. */
import { InvalidArgumentError, type Command } from 'commander';
import { json, list, pairs } from './options.js';

export interface PrivacyOptions {
  omit?: string[];
  keep?: Record<string, string[]>;
  scopeConfig?: string;
  employeeFilter?: unknown;
  mapField?: Record<string, unknown>;
}

/** Repeated `list=a,b`. */
function fieldsByList(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  if (text === '') return {};
  const [, name, fields = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name)
    throw new InvalidArgumentError('Write it as list=fields, such as hris_employees=first_name,last_name.');
  return { ...earlier, [name]: list(fields, earlier[name]) };
}

export function withPrivacyOptions(command: Command): Command {
  return command
    .option('--omit <fields>', 'fields that are left out', list)
    .option('--keep <list=fields>', 'the only fields of a unified list that are stored', fieldsByList)
    .option('--scope-config <id>', 'a named set of fields to keep')
    .option(
      '--employee-filter <json>',
      'store only the employees who meet these conditions',
      (text) => text && json(text),
    )
    .option(
      '--map-field <key=provider_key>',
      "fill a key of custom_fields from the provider's field",
      (text, earlier?: Record<string, unknown>) => (text === '' ? {} : pairs(text, earlier)),
    );
}

const emptyAsNull = (value: unknown) => (value === '' ? null : value);

/** As the API takes them. What was not given is undefined. */
export function privacyFrom(options: PrivacyOptions) {
  return {
    omit_fields: options.omit,
    keep_fields: options.keep,
    scope_config_id: emptyAsNull(options.scopeConfig),
    employee_filter: emptyAsNull(options.employeeFilter),
    field_mappings: options.mapField,
  };
}
