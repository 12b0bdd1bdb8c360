import { Button, Group, TextInput } from '@mantine/core';
import { useState } from 'react';

interface Props {
  label: string;
  placeholder: string;
  button: string;
  onAdd: (name: string) => void;
}

/** Adds a row to a form. Enter adds it too, and does not save the form. */
export function AddName({ button, onAdd, ...input }: Props) {
  const [name, setName] = useState('');
  function add(): void {
    if (name.trim()) onAdd(name.trim());
    setName('');
  }
  return (
    <Group gap="xs" align="end">
      <TextInput
        {...input}
        flex={1}
        value={name}
        onChange={({ target }) => setName(target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          add();
        }}
      />
      <Button onClick={add}>{button}</Button>
    </Group>
  );
}
