import { useState } from 'react';
import type { IntegrationConfig, IntegrationPatch } from '../../core/integrations/config.js';
import { refresh } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { useIntegration } from '../integration/state.js';

type Edits = Partial<IntegrationConfig & { label: string | null }>;

/** The integration with one form's edits over it. Only the edits are sent, so a colleague's are not undone. */
export function useDraft() {
  const integration = useIntegration();
  const [edits, setEdits] = useState<Edits>({});
  return {
    draft: { ...integration, ...edits },
    edits,
    edit: (part: Edits) => setEdits({ ...edits, ...part }),
    save: async (more: IntegrationPatch = {}) => {
      await request('PATCH', path`/v1/integrations/${integration.id}`, { ...edits, ...more });
      await refresh();
      setEdits({});
      return 'Saved.';
    },
  };
}
