import { Button, Code, Drawer } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useApi } from '../api/queries.js';
import { Loaded } from './loaded.js';

/** Opens what the API answers at a URL. */
export function JsonButton({ title, url, children }: { title: string; url: string; children: string }) {
  const [opened, { open, close }] = useDisclosure();
  const query = useApi<unknown>(url, {}, { live: false, enabled: opened });
  return (
    <>
      <Button onClick={open}>{children}</Button>
      {opened && (
        <Drawer opened onClose={close} title={title}>
          <Loaded query={query}>{(answer) => <Code block>{JSON.stringify(answer, null, 2)}</Code>}</Loaded>
        </Drawer>
      )}
    </>
  );
}
