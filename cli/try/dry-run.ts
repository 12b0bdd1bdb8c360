/** Runs a provider's definition with no Postgres and no Temporal. Nothing is stored, and nothing is written. */
import { Catalog } from '../../connectors/engine/catalog.js';
import { defaultKeyFields } from '../../connectors/engine/default-key.js';
import { ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import { openAccess, type OpenProvider } from '../../connectors/engine/open.js';
import type { Environment, Model, Provider } from '../../connectors/engine/provider.js';
import { fetchInFull } from '../../connectors/engine/read-live.js';
import { withoutSecrets } from '../../connectors/engine/secrets.js';
import type { Connection } from '../../connectors/engine/transport.js';
import { HttpClient, type HttpRequest, type HttpResponse } from '../../connectors/http/client.js';
import { OutboundGuard } from '../../connectors/http/guard.js';
import { keyOf } from '../../core/changes/keys.js';
import { InputError, messageOf } from '../../core/errors.js';
import { isJsonObject, parseJson, stringifyJson, type JsonObject } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';
import { budgetsInMemory, tokensInMemory } from '../../connectors/engine/in-memory.js';
import { mapAll, type TriedList } from './map-all.js';
import { Recorder, type Recording } from './shapes.js';
import { surprisesIn, viewsOf, type Surprises } from './surprises.js';

interface SentRequest {
  method: string;
  url: string;
  /** Null if no answer came. */
  status: number | null;
}

export interface TriedModel extends Surprises {
  model: string;
  requests: SentRequest[];
  records: { id: string; data: JsonObject }[];
  /** More pages were left unread. */
  hasMore: boolean;
  warnings: string[];
  error: string | null;
}

export interface Trial {
  models: TriedModel[];
  lists: TriedList[];
  shapes: Recording;
}

export interface TrialOptions extends Connection {
  models?: string[];
  /** The most to read of each model. */
  pages: number;
  allowedRanges: string[];
  environment?: Environment;
}

class WatchedClient extends HttpClient {
  readonly sent: SentRequest[] = [];

  constructor(
    guard: OutboundGuard,
    private readonly recorder: Recorder,
  ) {
    super(guard);
  }

  override async send(request: HttpRequest): Promise<HttpResponse> {
    const sent: SentRequest = { method: request.method ?? 'GET', url: String(request.url), status: null };
    this.sent.push(sent);
    const response = await super.send(request);
    sent.status = response.status;
    this.recorder.add({ ...sent, request: request.body, status: response.status, answer: response.body });
    return response;
  }
}

export async function dryRun(provider: Provider, options: TrialOptions): Promise<Trial> {
  const {
    credentials,
    settings,
    models: names = provider.defaultModels ?? Object.keys(provider.models),
  } = options;
  // A provider may take each one only once, and this run would not store the next.
  if (credentials.refresh_token)
    throw new InputError(
      'A trial would use the refresh token up. Give client credentials or an API key instead.',
    );
  const catalog = new Catalog([provider], options.environment);
  // The environment may hold credentials and settings too.
  const given = catalog.connect(provider, { credentials, settings });
  const recorder = new Recorder(
    [...Object.values(given.credentials), ...Object.values(given.settings)],
    new Set(viewsOf(provider).flatMap(({ fields }) => fields)),
    Object.keys({ ...provider.models, ...provider.writes }),
  );
  const http = new WatchedClient(new OutboundGuard(options.allowedRanges), recorder);
  const models: TriedModel[] = [];
  try {
    const opened = openAccess(
      { catalog, http },
      {
        provider: provider.name,
        credentials,
        settings,
        budgets: budgetsInMemory(),
        tokens: tokensInMemory(),
      },
      { patienceMs: Infinity },
    );
    for (const name of names) {
      const model = provider.models[name];
      if (!model)
        throw new InputError(
          `${provider.title} has no model "${name}". Choose from ${Object.keys(provider.models).join(', ')}.`,
        );
      const { isRefused, ...read } = await readModel(opened, model, options.pages);
      const requests = http.sent
        .splice(0)
        .map((sent) => ({ ...sent, url: withoutSecrets(sent.url, given.credentials) }));
      const rows = read.records.map(({ data }) => data);
      models.push({ model: name, requests, ...read, ...surprisesIn(provider, name, rows) });
      // Each further try could count towards a lockout.
      if (isRefused) break;
    }
  } finally {
    await http.close();
  }
  return {
    models,
    lists: await mapAll(provider, new Map(models.map(({ model, records }) => [model, records]))),
    shapes: recorder.recording,
  };
}

async function readModel(
  { api, settings }: OpenProvider,
  model: Model,
  pages: number,
): Promise<Omit<TriedModel, 'model' | 'requests' | keyof Surprises> & { isRefused: boolean }> {
  const keyFields = defaultKeyFields(model);
  const records = new Map<string, JsonObject>();
  const warnings = new Set<string>();
  let cursor: string | null = null;
  let error: string | null = null;
  let isRefused = false;
  try {
    for (let count = 0; count === 0 || (cursor !== null && count < pages); count++) {
      const page = await fetchInFull({ api, settings }, model, { cursor });
      // The first rows of a large file are enough for a trial.
      await page.parts?.close();
      for (const given of page.rows) {
        // Through JSON, as it would be stored.
        const row = given instanceof RawRecord ? given.parse() : parseJson(stringifyJson(given));
        const id =
          isJsonObject(row) && (keyFields.length > 0 ? keyOf(row, keyFields) : String(records.size + 1));
        if (id && isJsonObject(row)) records.set(id, row);
        else
          warnings.add(
            `A row has no ${keyFields.join(' and ')}, and would be left out. Name the key in keyFields.`,
          );
      }
      for (const warning of page.warnings ?? []) warnings.add(warning);
      cursor = page.next;
    }
  } catch (fault) {
    const isProviders = fault instanceof ProviderError || fault instanceof RateLimitWait;
    isRefused = fault instanceof ProviderError && fault.problem.kind === 'credentials';
    error = (!isProviders && (fault as Error).stack) || messageOf(fault);
  }
  return {
    records: [...records].map(([id, data]) => ({ id, data })),
    hasMore: cursor !== null,
    warnings: [...warnings],
    error,
    isRefused,
  };
}
