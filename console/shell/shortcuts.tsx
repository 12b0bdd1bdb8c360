import { Group, Kbd, Modal, Stack } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useRef } from 'react';
import { useNavigate } from 'react-router';
import { useSections } from './sections.js';

const scope = () => document.querySelector('[role=dialog]') ?? document;

function moveAmongRows(step: number): void {
  const rows = [...scope().querySelectorAll<HTMLElement>('[data-row]')];
  const at = rows.findIndex((row) => row === document.activeElement);
  rows[at < 0 ? 0 : at + step]?.focus();
}

export function useShortcuts(showHelp: () => void): void {
  const navigate = useNavigate();
  const lastKey = useRef('');
  const sections = useSections();

  function actionFor(key: string, target: HTMLElement): (() => unknown) | undefined {
    if (target.matches('[type=search]') && ['ArrowDown', 'Enter'].includes(key))
      return () => moveAmongRows(1);
    if (target.matches('input:not([type=checkbox], [type=radio]), textarea, select')) return undefined;
    const section = sections.find((candidate) => candidate.key === key);
    if (section && lastKey.current === 'g') return () => navigate(section.to);
    return {
      j: () => moveAmongRows(1),
      k: () => moveAmongRows(-1),
      '/': () => scope().querySelector<HTMLElement>('[type=search]')?.focus(),
      '?': showHelp,
    }[key];
  }

  useWindowEvent('keydown', (event) => {
    if (event.metaKey || event.ctrlKey || event.altKey) return;
    const action = actionFor(event.key, event.target as HTMLElement);
    lastKey.current = event.key;
    if (!action) return;
    event.preventDefault();
    action();
  });
}

const HELP = [
  { does: 'Search', keys: ['/'] },
  { does: 'Next and previous row', keys: ['j', 'k'] },
  { does: 'Open the row', keys: ['Enter'] },
  { does: 'Close', keys: ['Esc'] },
];

export function ShortcutHelp(props: { opened: boolean; onClose: () => void }) {
  const places = useSections().map(({ name, key }) => ({ does: `Go to ${name}`, keys: ['g', key] }));
  return (
    <Modal title="Keyboard shortcuts" size="sm" {...props}>
      <Stack gap="xs">
        {[...places, ...HELP].map(({ does, keys }) => (
          <Group key={does} gap={4}>
            <Group flex={1}>{does}</Group>
            {keys.map((key) => (
              <Kbd key={key}>{key}</Kbd>
            ))}
          </Group>
        ))}
      </Stack>
    </Modal>
  );
}
