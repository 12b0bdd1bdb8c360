import { Checkbox, MultiSelect, SimpleGrid, Textarea, TextInput, type TextInputProps } from '@mantine/core';
import type { ProviderDescription, ProviderField } from '../../server/routes/providers.js';
import { isNested, textOf } from '../api/json.js';
import type { FieldErrors } from '../parts/field-errors.js';
import { humanize } from '../parts/words.js';
import type { Entries, Part } from './entries.js';
import { mapsColumns } from './providers.js';

const SECRET = /key|secret|token/;
/** Help under the input keeps the inputs of a row in line. */
const HELP_BELOW: TextInputProps['inputWrapperOrder'] = ['label', 'input', 'error', 'description'];

interface Props {
  provider: Pick<ProviderDescription, 'name' | Part>;
  part: Part;
  entries: Entries;
  errors: FieldErrors;
  /** What is left empty stays as it is stored. */
  keepsEmpty?: boolean;
  onChange: (name: string, entry: unknown) => void;
}

/** An input for each of the credentials or the settings that a definition names. */
export function ProviderFields({ provider, part, entries, errors, keepsEmpty, onChange }: Props) {
  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="sm">
      {provider[part]
        .filter(({ name }) => name !== 'mapping' || !mapsColumns(provider))
        .map((field) => (
          <Field
            key={field.name}
            field={keepsEmpty ? { ...field, required: false, default: 'Unchanged', variable: null } : field}
            isSecret={part === 'credentials' && SECRET.test(field.name)}
            entry={entries[field.name] ?? ''}
            error={errors[`${part}.${field.name}`]}
            onChange={(entry) => onChange(field.name, entry)}
          />
        ))}
    </SimpleGrid>
  );
}

interface FieldProps {
  field: ProviderField;
  isSecret: boolean;
  entry: unknown;
  error?: string;
  onChange: (entry: unknown) => void;
}

function Field({ field, isSecret, entry, error, onChange }: FieldProps) {
  const { name, type, required, variable } = field;
  const common = { label: humanize(name), description: field.description, error };
  if (type === 'flag')
    return (
      <Checkbox
        {...common}
        className="whole-row"
        checked={textOf(entry) === 'true'}
        onChange={({ target }) => onChange(target.checked)}
      />
    );
  const text = {
    ...common,
    required,
    inputWrapperOrder: HELP_BELOW,
    spellCheck: false,
    placeholder: variable ? `From ${variable}` : (field.default ?? undefined),
    value: isNested(entry) ? linesOf(entry) : textOf(entry),
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  if (type === 'map')
    return (
      <Textarea
        {...text}
        className="whole-row"
        rows={3}
        description={[field.description, 'One a line, as Name: value'].filter(Boolean).join('. ')}
      />
    );
  // Browsers ignore "off" on a password, and would fill in the key that signs in to the console.
  return (
    <TextInput
      {...text}
      type={isSecret ? 'password' : 'text'}
      autoComplete={isSecret ? 'new-password' : 'off'}
    />
  );
}

const linesOf = (map: Entries) =>
  Object.entries(map)
    .map(([name, value]) => `${name}: ${textOf(value)}`)
    .join('\n');

interface ModelsProps {
  provider: ProviderDescription;
  value: string[];
  error?: string;
  onChange: (models: string[]) => void;
}

export function ModelsField({ provider: { models }, ...input }: ModelsProps) {
  if (models.length === 1) return null;
  return (
    <MultiSelect label="Models to sync" withAsterisk searchable hidePickedOptions data={models} {...input} />
  );
}
