import { Modal, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import type { MadeLink } from '../../server/routes/connect-links/links.js';
import { path, request } from '../api/request.js';
import { Action } from '../parts/actions.js';
import { Copyable } from '../parts/copyable.js';

export interface Customer {
  id: string;
  label: string | null;
}

/** A button that makes a link for each customer, at which they enter new credentials or upload their next file. */
export function ReconnectLinks({ customers, isUpload }: { customers: Customer[]; isUpload?: boolean }) {
  const reconnect = customers.length === 1 ? 'Get a reconnect link' : 'Get reconnect links';
  const [links, setLinks] = useState<{ name: string; link: string }[]>();
  async function make() {
    const made = [];
    for (const { id, label } of customers) {
      const { link } = await request<MadeLink>('POST', path`/v1/integrations/${id}/relink`, {
        link_type: 'MAGIC_LINK',
      });
      made.push({ name: label ? `${label} (${id})` : id, link });
    }
    setLinks(made);
  }
  return (
    <>
      <Action run={make}>{isUpload ? 'Get an upload link' : reconnect}</Action>
      <Modal
        opened={links !== undefined}
        onClose={() => setLinks(undefined)}
        closeOnClickOutside={false}
        title={isUpload ? 'Ask the customer for their next file' : 'Ask the customer to reconnect'}
        size="lg"
      >
        <Stack gap="sm">
          <Text size="sm">
            Send each link to an administrator at that customer, and to no one else. It lasts a week.
          </Text>
          {links?.map(({ name, link }) => (
            <Copyable key={name} label={name} text={link} />
          ))}
        </Stack>
      </Modal>
    </>
  );
}
