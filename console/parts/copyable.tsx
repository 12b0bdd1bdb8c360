import { Button, TextInput } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';

/** Text to paste elsewhere. It also selects itself, since a page on plain HTTP has no clipboard. */
export function Copyable({ label, text }: { label: string; text: string }) {
  const { copy, copied } = useClipboard();
  const button = (
    <Button variant="subtle" size="compact-xs" onClick={() => copy(text)}>
      {copied ? 'Copied' : 'Copy'}
    </Button>
  );
  return (
    <TextInput
      label={label}
      readOnly
      variant="filled"
      value={text}
      onFocus={({ target }) => target.select()}
      rightSection={isSecureContext && button}
      rightSectionWidth={64}
    />
  );
}
