import { Box, Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useRefusal } from '../shell/session.js';

/** A subject and what it is for, beside its fields. */
export function FormPanel({ title, about, children }: { title: string; about: string; children: ReactNode }) {
  const refusal = useRefusal();
  return (
    <Group component="section" aria-label={title} className="panel" align="start" gap="12px 40px" p="lg">
      <Box w={260}>
        <Title order={2}>{title}</Title>
        <Text c="dimmed" size="sm">
          {about}
        </Text>
      </Box>
      <Box
        component="fieldset"
        disabled={refusal !== undefined}
        flex="1 1 320px"
        miw={0}
        maw={680}
        m={0}
        p={0}
        bd={0}
      >
        {children}
      </Box>
    </Group>
  );
}
