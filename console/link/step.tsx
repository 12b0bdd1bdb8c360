import { Stack, Text, Title } from '@mantine/core';
import { useEffect, useRef, type ReactNode } from 'react';

/** Its heading takes the focus, so that the keyboard and a screen reader go on from there. */
export function Step({ title, about, children }: { title: string; about?: string; children?: ReactNode }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [title]);
  return (
    <Stack gap="md">
      <div>
        <Title ref={heading} order={1} tabIndex={-1} style={{ outline: 'none' }}>
          {title}
        </Title>
        {about && <Text c="dimmed">{about}</Text>}
      </div>
      {children}
    </Stack>
  );
}
