import { Group, Modal, Stack, Text } from '@mantine/core';
import { request } from '../api/request.js';
import { Copyable } from '../parts/copyable.js';
import { OutsideLink } from '../parts/layout.js';
import { Due } from '../parts/time.js';

export interface Consent {
  url: string;
  expires_at: string;
}

/** With no `return_url`: the customer who follows the link cannot sign in to the console. */
export const askForConsent = (integration: object) => request<Consent>('POST', '/v1/connect', integration);

export function ConsentLink({ consent, onClose }: { consent: Consent; onClose: () => void }) {
  return (
    <Modal opened onClose={onClose} closeOnClickOutside={false} title="Ask the customer to consent" size="lg">
      <Stack gap="sm">
        <Text size="sm">
          Send this link to an administrator at the customer. The connection is saved once they agree. The
          link works once, and expires <Due at={consent.expires_at} />.
        </Text>
        <Copyable label="Consent link" text={consent.url} />
        <Group>
          <OutsideLink url={consent.url}>Open it yourself</OutsideLink>
        </Group>
      </Stack>
    </Modal>
  );
}
