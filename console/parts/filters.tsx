import { Kbd, NativeSelect, TextInput } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { useEffect, useRef, useState } from 'react';
import { useNavigate, useSearchParams } from 'react-router';

/** Filters live in the address, so that a view can be reloaded or sent to a colleague. */
export function useFilters() {
  const [params] = useSearchParams();
  const navigate = useNavigate();
  function setFilters(changes: Record<string, string | undefined>): void {
    // From the address itself: a debounced search may run with the `params` of an earlier render.
    const merged = { ...Object.fromEntries(new URLSearchParams(location.search)), ...changes };
    const given = Object.entries(merged).filter((entry): entry is [string, string] => Boolean(entry[1]));
    // A connect page's secret is in the fragment.
    void navigate({ search: new URLSearchParams(given).toString(), hash: location.hash }, { replace: true });
  }
  return [Object.fromEntries(params) as Record<string, string | undefined>, setFilters] as const;
}

interface FilterProps {
  label: string;
  value?: string;
  onChange: (value: string) => void;
}

export function SearchFilter({ label, value = '', onChange }: FilterProps) {
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState(value);
  const report = useDebouncedCallback(onChange, 200);
  useEffect(() => {
    if (document.activeElement !== input.current) setText(value);
  }, [value]);
  return (
    <TextInput
      ref={input}
      type="search"
      size="xs"
      w={300}
      maw="100%"
      maxLength={200}
      aria-label={label}
      placeholder={label}
      rightSection={!text && <Kbd size="xs">/</Kbd>}
      value={text}
      onChange={({ target }) => {
        setText(target.value);
        report(target.value);
      }}
    />
  );
}

/** The values of a select, with their labels. */
export const choices = (labels: Record<string, string>) =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

export function SelectFilter({
  label,
  value = '',
  options,
  onChange,
}: FilterProps & { options: Record<string, string> }) {
  return (
    <NativeSelect
      size="xs"
      aria-label={label}
      data={choices(options)}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

export const asOptions = (names: string[]) => Object.fromEntries(names.map((name) => [name, name]));
