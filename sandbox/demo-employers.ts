/** The demo's customers on Greenhouse and Lever. Both hire whoever applies while the demo runs. */
import { startHarvestSandbox } from './greenhouse/harvest/index.js';
import type { Controls, Fields, Id } from './kit/records.js';
import { startLeverSandbox } from './lever/index.js';

export interface DemoEmployer {
  /** The body that connects it. */
  integration: { id: string; label: string } & Fields;
  hireNewApplicants(): void;
  /** Its next edit, if it has any of its own. */
  edit?(): void;
  close(): Promise<void>;
}

/** Calls `hire` once for each record that was not there at the start. */
export function hiring<Row extends { id: Id }>(list: () => Row[], hire: (row: Row) => unknown): () => void {
  const known = new Set(list().map(({ id }) => id));
  return () => {
    for (const row of list().filter(({ id }) => !known.has(id))) {
      known.add(row.id);
      hire(row);
    }
  };
}

const hiringIn = (sandbox: Controls, model: string, patch: () => Fields) =>
  hiring(
    () => sandbox.list(model),
    ({ id }) => sandbox.update(model, id, patch()),
  );

export async function startDemoEmployers(): Promise<DemoEmployer[]> {
  const [harvest, lever] = await Promise.all([
    startHarvestSandbox({ seed: 'demo' }),
    startLeverSandbox({ seed: 'demo' }),
  ]);
  const schedule = { every: '10s' };
  const hired = lever.list('archive_reasons').find(({ type }) => type === 'hired');
  const leverEdits = [
    () => lever.update('stages', lever.list('stages').at(-1)?.id ?? '', { text: 'Offer made' }),
    () => {
      const reason = lever.add('archive_reasons', { text: 'Signed', type: 'hired' });
      const archived = { reason: reason.id, archivedAt: Date.now() };
      lever.update('opportunities', lever.list('opportunities')[0]?.id ?? '', { archived });
    },
  ];
  return [
    {
      integration: {
        id: 'demo-greenhouse',
        provider: 'greenhouse',
        label: 'Alder & Finch',
        credentials: { client_id: harvest.settings.clientId, client_secret: harvest.settings.clientSecret },
        settings: { base_url: harvest.url, token_url: harvest.tokenUrl },
        models: [
          'job_interview_stages',
          'job_posts',
          'jobs',
          'application_stages',
          'candidates',
          'applications',
        ],
        schedule,
      },
      hireNewApplicants: hiringIn(harvest, 'applications', () => ({ status: 'hired' })),
      close: () => harvest.close(),
    },
    {
      integration: {
        id: 'demo-lever',
        provider: 'lever',
        label: 'Northlight Studio',
        credentials: { api_key: lever.settings.apiKey },
        settings: { base_url: lever.url },
        schedule,
      },
      hireNewApplicants: hiringIn(lever, 'opportunities', () => ({
        archived: { reason: hired?.id, archivedAt: Date.now() },
      })),
      edit: () => leverEdits.shift()?.(),
      close: () => lever.close(),
    },
  ];
}
