import type { ButtonProps } from '@mantine/core';
import { path, request } from '../api/request.js';
import { Action } from '../parts/actions.js';

export function SyncButton({ id, full = false, ...props }: ButtonProps & { id: string; full?: boolean }) {
  async function sync() {
    await request('POST', path`/v1/integrations/${id}/sync`, { full });
    return `Asked for a ${full ? 'full resync' : 'sync'} of ${id}.`;
  }
  return <Action scope="write" run={sync} {...props} />;
}
