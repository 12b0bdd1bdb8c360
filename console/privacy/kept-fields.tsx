import { CloseButton, Group, TagsInput } from '@mantine/core';
import type { FieldsByList } from '../../core/privacy/settings.js';
import { AddName } from './add-name.js';

export function KeptFields({
  value,
  onChange,
}: {
  value: FieldsByList;
  onChange: (kept: FieldsByList) => void;
}) {
  const without = (list: string) =>
    Object.fromEntries(Object.entries(value).filter(([name]) => name !== list));
  return (
    <>
      {Object.entries(value).map(([list, fields]) => (
        <Group key={list} gap="xs" align="end" wrap="nowrap">
          <TagsInput
            flex={1}
            label={`Fields of ${list}`}
            description="Unified fields, such as first_name. With none, only ids are stored"
            value={fields}
            onChange={(edited) => onChange({ ...value, [list]: edited })}
          />
          <CloseButton aria-label={`Stop limiting ${list}`} onClick={() => onChange(without(list))} />
        </Group>
      ))}
      <AddName
        label="Unified list"
        placeholder="hris_employees"
        button="Limit this list"
        onAdd={(list) => onChange({ ...value, [list]: value[list] ?? [] })}
      />
    </>
  );
}
