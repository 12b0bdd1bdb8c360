import { NativeSelect, Stack, Switch, Text, Title } from '@mantine/core';
import type { FieldsByList } from '../../core/privacy/settings.js';
import type { SetupView } from '../../server/connect-links/setup.js';
import type { SetupOptions } from '../../server/routes/connect-links/visitor.js';
import { fieldOptions } from '../privacy/field-options.js';
import { useWords } from './messages/words.js';

interface OptionalProps {
  optional: FieldsByList;
  declined: FieldsByList;
  onChange: (declined: FieldsByList) => void;
}

export function OptionalFields({ optional, declined, onChange }: OptionalProps) {
  const words = useWords();
  if (Object.keys(optional).length === 0) return null;
  function set(list: string, field: string, isShared: boolean): void {
    const others = (declined[list] ?? []).filter((other) => other !== field);
    onChange({ ...declined, [list]: isShared ? others : [...others, field] });
  }
  return (
    <Stack className="panel" p="md" gap="sm">
      <Title order={2}>{words.t('share.optional')}</Title>
      {Object.entries(optional).map(([list, fields]) => (
        <Stack key={list} role="group" aria-label={words.data(list)} gap={6}>
          <Text c="dimmed" size="sm">
            {words.data(list)}
          </Text>
          {fields.map((field) => (
            <Switch
              key={field}
              size="md"
              label={words.field(field)}
              checked={!declined[list]?.includes(field)}
              onChange={({ target }) => set(list, field, target.checked)}
            />
          ))}
        </Stack>
      ))}
    </Stack>
  );
}

interface CustomProps {
  asked: SetupView['customFields'];
  fields: SetupOptions['fields'];
  mappings: Record<string, string | null>;
  onChange: (mappings: Record<string, string | null>) => void;
}

export function CustomFields({ asked, fields, mappings, onChange }: CustomProps) {
  const { t } = useWords();
  if (asked.length === 0) return null;
  return (
    <Stack className="panel" p="md" gap="sm">
      <Title order={2}>{t('share.custom')}</Title>
      {asked.map(({ key, label, description, mappedTo }) => (
        <NativeSelect
          key={key}
          label={label ?? key}
          description={description}
          data={[{ value: '', label: t('share.custom.none') }, ...fieldOptions(fields, mappedTo)]}
          value={mappings[key] ?? ''}
          onChange={({ target }) => onChange({ ...mappings, [key]: target.value || null })}
        />
      ))}
    </Stack>
  );
}
