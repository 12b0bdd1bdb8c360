import { Box, Button, Group, Stack, Table, Text, Title } from '@mantine/core';
import { createContext, use, type MouseEvent, type ReactNode } from 'react';
import { Link } from 'react-router';
import { useSession } from '../shell/session.js';

interface PageProps {
  title: string;
  status?: ReactNode;
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, status, about, actions, children }: PageProps) {
  return (
    <Stack gap="md">
      <title>{`${title} · Syncline`}</title>
      <Group align="start">
        <Box flex="1 1 280px" miw={0}>
          <Group gap="0 16px" align="baseline">
            <Title className="value">{title}</Title>
            {status}
          </Group>
          <Text c="dimmed" size="sm" className="value">
            {about}
          </Text>
        </Box>
        <Group gap="xs">{actions}</Group>
      </Group>
      {children}
    </Stack>
  );
}

export function Section({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}) {
  return (
    <Stack component="section" aria-label={title} gap={6}>
      <Group gap="xs" mih={30}>
        <Title order={2} flex={1}>
          {title}
        </Title>
        {actions}
      </Group>
      {children}
    </Stack>
  );
}

/** A fact that is null is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className="panel facts">
      {Object.entries(facts)
        .filter(([, value]) => value !== null)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** A narrow screen has no room for a table's head, so there each cell names its column. */
const Columns = createContext<string[]>([]);

export function Rows({ columns, children }: { columns: string[]; children: ReactNode }) {
  return (
    <div className="panel">
      <Table>
        <Table.Thead>
          <Table.Tr>
            {columns.map((column, index) => (
              <Table.Th key={index}>{column}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          <Columns value={columns}>{children}</Columns>
        </Table.Tbody>
      </Table>
    </div>
  );
}

/** A click beside a row's link follows it too, unless it is meant for a control or selects text. */
function followRowLink({ target, currentTarget: row, ctrlKey, metaKey }: MouseEvent<HTMLElement>): void {
  const isTaken =
    !row.contains(target as Node) || (target as Element).closest('a, button, input, select, label, details');
  if (isTaken || getSelection()?.toString()) return;
  row
    .querySelector('a[data-row]')
    ?.dispatchEvent(new window.MouseEvent('click', { bubbles: true, cancelable: true, ctrlKey, metaKey }));
}

/** `aside` runs the width of the table, under the cells. */
export function Row({ cells, aside }: { cells: ReactNode[]; aside?: ReactNode }) {
  const columns = use(Columns);
  return (
    <>
      <Table.Tr onClick={followRowLink}>
        {cells.map((cell, index) => (
          <Table.Td key={index} data-column={columns[index] || undefined}>
            {cell}
          </Table.Td>
        ))}
      </Table.Tr>
      {aside && (
        <Table.Tr className="aside">
          <Table.Td colSpan={cells.length}>{aside}</Table.Td>
        </Table.Tr>
      )}
    </>
  );
}

/** What a row opens. `j` and `k` move among these. */
export function RowLink({ to, children }: { to: string; children: ReactNode }) {
  return (
    <Link to={to} className="row-link value" data-row>
      {children}
    </Link>
  );
}

/** Only for addresses that the server has checked to be http or https, never for one from a record. */
export function OutsideLink({ url, children }: { url: string; children: string }) {
  return (
    <Button component="a" href={url} target="_blank">
      {children} ↗
    </Button>
  );
}

export function TemporalLink({ workflowId }: { workflowId: string }) {
  const { workflows_url: url } = useSession();
  if (!url)
    return (
      <Button disabled title={`Set TEMPORAL_UI_URL for a link. The workflow's id is ${workflowId}`}>
        Temporal ↗
      </Button>
    );
  return <OutsideLink url={`${url}/${encodeURIComponent(workflowId)}`}>Temporal</OutsideLink>;
}
