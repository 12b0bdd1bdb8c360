import { Box, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Tone } from './status.js';

/** The server's messages put commands in backticks. */
function Message({ text }: { text: string }) {
  return text.split('`').map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part));
}

interface Props {
  tone: Tone;
  reason: string;
  remedy?: string;
  /** A button that leads to the remedy. */
  children?: ReactNode;
  role?: 'alert';
}

export function Notice({ tone, reason, remedy, children, role }: Props) {
  return (
    <Group className="notice" data-tone={tone} role={role}>
      <Box flex="1 1 240px">
        <Box fw={remedy ? 500 : undefined}>
          <Message text={reason} />
        </Box>
        {remedy && (
          <Box c="dimmed">
            <Message text={remedy} />
          </Box>
        )}
      </Box>
      {children}
    </Group>
  );
}

export function ErrorNotice({ message, children }: { message?: string; children?: ReactNode }) {
  if (!message) return null;
  return (
    <Notice tone="bad" role="alert" reason={message}>
      {children}
    </Notice>
  );
}
