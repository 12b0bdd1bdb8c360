import { useState } from 'react';
import type { IntegrationConfig, IntegrationPatch } from '../../core/integrations/config.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import { refresh } from '../api/queries.js';
import { path, request, RequestError } from '../api/request.js';
import { useIntegration } from '../integration/state.js';

type Edits = Partial<IntegrationConfig & { label: string | null }>;

interface Draft {
  edits: Edits;
  /** The integration as of the first edit, and how many of this page's saves it showed by then. */
  base?: { integration: IntegrationStatus; saves: number };
}

/** One form's save is no conflict for another form of the same page. */
const ownSaves: { from: string; to: string }[] = [];
let savesShown = 0;
const baseOf = (integration: IntegrationStatus) => ({ integration, saves: savesShown });
const revisionOf = ({ integration, saves }: NonNullable<Draft['base']>) =>
  ownSaves
    .slice(saves)
    .reduce((revision, { from, to }) => (from === revision ? to : revision), integration.revision);

/** The integration with one form's edits over it. If it was changed after the first of them, a save is refused. */
export function useDraft() {
  const integration = useIntegration();
  const url = path`/v1/integrations/${integration.id}`;
  const [{ base, edits }, setDraft] = useState<Draft>({ edits: {} });

  /** Drops the edits of settings that someone else has changed, so that the form shows their values. */
  async function startFromLatest(): Promise<void> {
    const latest = await request<IntegrationStatus>('GET', url);
    const isSame = (name: keyof Edits) =>
      JSON.stringify(latest[name]) === JSON.stringify(base?.integration[name]);
    const kept = Object.entries(edits).filter(([name]) => isSame(name as keyof Edits));
    await refresh();
    setDraft({ base: kept.length > 0 ? baseOf(latest) : undefined, edits: Object.fromEntries(kept) });
  }

  return {
    draft: { ...integration, ...edits },
    edits,
    edit: (part: Edits) => setDraft({ base: base ?? baseOf(integration), edits: { ...edits, ...part } }),
    save: async (more: IntegrationPatch & { move_account?: boolean } = {}) => {
      const revision = revisionOf(base ?? baseOf(integration));
      try {
        const saved = await request<IntegrationStatus>('PATCH', url, { ...edits, ...more, revision });
        ownSaves.push({ from: revision, to: saved.revision });
      } catch (error) {
        if (error instanceof RequestError && error.status === 409) await startFromLatest();
        throw error;
      }
      const saves = ownSaves.length;
      await refresh();
      savesShown = saves;
      setDraft({ edits: {} });
      return 'Saved.';
    },
  };
}
