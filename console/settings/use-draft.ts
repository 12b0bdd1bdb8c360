import { useState } from 'react';
import type { IntegrationConfig, IntegrationPatch } from '../../core/integrations/config.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import { refresh } from '../api/queries.js';
import { path, request, RequestError } from '../api/request.js';
import { useIntegration } from '../integration/state.js';

type Edits = Partial<IntegrationConfig & { label: string | null }>;

/** The integration with one form's edits over it. If it was changed after the first of them, a save is refused. */
export function useDraft() {
  const integration = useIntegration();
  const url = path`/v1/integrations/${integration.id}`;
  const [{ base, edits }, setDraft] = useState<{ base?: IntegrationStatus; edits: Edits }>({ edits: {} });

  /** Drops the edits of settings that someone else has changed, so that the form shows their values. */
  async function startFromLatest(): Promise<void> {
    const latest = await request<IntegrationStatus>('GET', url);
    const isSame = (name: keyof Edits) => JSON.stringify(latest[name]) === JSON.stringify(base?.[name]);
    const kept = Object.entries(edits).filter(([name]) => isSame(name as keyof Edits));
    await refresh();
    setDraft({ base: kept.length > 0 ? latest : undefined, edits: Object.fromEntries(kept) });
  }

  return {
    draft: { ...integration, ...edits },
    edits,
    edit: (part: Edits) => setDraft({ base: base ?? integration, edits: { ...edits, ...part } }),
    save: async (more: IntegrationPatch = {}) => {
      try {
        await request('PATCH', url, { ...edits, ...more, revision: base?.revision });
      } catch (error) {
        if (error instanceof RequestError && error.status === 409) await startFromLatest();
        throw error;
      }
      await refresh();
      setDraft({ edits: {} });
      return 'Saved.';
    },
  };
}
