import { Modal, NativeSelect, TagsInput, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useState } from 'react';
import type { MadeLink } from '../../server/routes/connect-links/links.js';
import { request } from '../api/request.js';
import { Form, WriteButton } from '../parts/actions.js';
import { Copyable } from '../parts/copyable.js';

const LANGUAGES = [
  { value: '', label: "That of the visitor's browser" },
  { value: 'en', label: 'English' },
  { value: 'de', label: 'German' },
  { value: 'fr', label: 'French' },
];

/** Makes a link at which a new customer connects their own system. */
export function Invite() {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <WriteButton ofAll variant="filled" onClick={open}>
        Let the customer connect
      </WriteButton>
      <Modal
        opened={opened}
        onClose={close}
        closeOnClickOutside={false}
        title="A link for the customer"
        size="lg"
      >
        <InviteForm onCancel={close} />
      </Modal>
    </>
  );
}

function InviteForm({ onCancel }: { onCancel: () => void }) {
  const [customer, setCustomer] = useState('');
  const [product, setProduct] = useState('');
  const [category, setCategory] = useState('HRIS');
  const [language, setLanguage] = useState('');
  const [omitted, setOmitted] = useState<string[]>([]);
  const [made, setMade] = useState<MadeLink>();
  if (made) return <Copyable label="Send this to their administrator. It lasts a week" text={made.link} />;
  async function make() {
    const terms = {
      end_user_organization_name: customer,
      product_name: product || undefined,
      integration_category: category,
      omit_fields: omitted,
      language: language || undefined,
    };
    setMade(
      await request<MadeLink>('POST', '/v1/connect/create-link', { ...terms, link_type: 'MAGIC_LINK' }),
    );
  }
  return (
    <Form submit="Make the link" run={make} onCancel={onCancel}>
      <TextInput
        label="Customer"
        required
        data-autofocus
        value={customer}
        onChange={({ target }) => setCustomer(target.value)}
      />
      <NativeSelect
        label="Their system"
        data={['HRIS', 'ATS', 'LMS']}
        value={category}
        onChange={({ target }) => setCategory(target.value)}
      />
      <TextInput
        label="Your product's name"
        value={product}
        onChange={({ target }) => setProduct(target.value)}
      />
      <NativeSelect
        label="The page's language"
        data={LANGUAGES}
        value={language}
        onChange={({ target }) => setLanguage(target.value)}
      />
      <TagsInput
        label="Omitted fields"
        description="Left out where they go by these names"
        value={omitted}
        onChange={setOmitted}
      />
    </Form>
  );
}
