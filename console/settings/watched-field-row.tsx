import { Checkbox, CloseButton, Group, NativeSelect, TextInput } from '@mantine/core';
import type { ChangeType } from '../../core/changes/difference.js';
import type { WatchedField } from '../../core/monitors/monitor.js';
import { choices } from '../parts/filters.js';

const WHEN = { '': 'on any change', added: 'when added', changed: 'when changed', removed: 'when removed' };

interface Props {
  field: WatchedField;
  mayBeKey?: boolean;
  onChange: (field: WatchedField) => void;
  onRemove: () => void;
}

export function WatchedFieldRow({ field, mayBeKey, onChange, onRemove }: Props) {
  return (
    <Group gap="xs">
      <TextInput
        aria-label="Field to watch"
        placeholder="title, or location.city"
        required
        flex="1 1 180px"
        value={field.fieldName}
        onChange={({ target }) => onChange({ ...field, fieldName: target.value })}
      />
      <NativeSelect
        aria-label="When"
        data={choices(WHEN)}
        value={field.operator ?? ''}
        onChange={({ target }) =>
          onChange({ ...field, operator: (target.value as ChangeType | '') || undefined })
        }
      />
      {mayBeKey && (
        <Checkbox
          label="Key"
          checked={Boolean(field.isKeyField || field.isKey)}
          onChange={({ target }) => onChange({ ...field, isKeyField: target.checked, isKey: undefined })}
        />
      )}{' '}
      <CloseButton aria-label="Stop watching the field" onClick={onRemove} />
    </Group>
  );
}
