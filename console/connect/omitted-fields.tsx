import { Checkbox, Group, Stack, TagsInput } from '@mantine/core';

interface Props {
  sensitive: string[];
  value: string[];
  onChange: (fields: string[]) => void;
}

export function OmittedFields({ sensitive, value, onChange }: Props) {
  const others = value.filter((field) => !sensitive.includes(field));
  return (
    <Stack gap="xs">
      <TagsInput
        label="Omitted fields"
        description="Left out where they go by these names. Name nested fields with dots"
        value={value}
        onChange={onChange}
      />
      {sensitive.length > 0 && (
        <Checkbox.Group
          label="Sensitive fields that you may not need"
          value={value.filter((field) => sensitive.includes(field))}
          onChange={(ticked) => onChange([...others, ...ticked])}
        >
          <Group gap="6px 16px" mt={4}>
            {sensitive.map((field) => (
              <Checkbox key={field} value={field} label={field} />
            ))}
          </Group>
        </Checkbox.Group>
      )}
    </Stack>
  );
}
