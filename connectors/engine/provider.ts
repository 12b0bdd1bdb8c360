import { z } from 'zod';
import type { Misreadings } from '../../core/changes/former-reading.js';
import type { NewIntegration } from '../../core/integrations/config.js';
import type { Watchlist } from '../../core/integrations/plan-run.js';
import type { Hint } from '../../core/integrations/requests.js';
import type { Schedule } from '../../core/integrations/schedule.js';
import type { JsonObject } from '../../core/json.js';
import type { Parts } from '../../core/parts.js';
import type { Owner } from '../../core/privacy/people.js';
import type { IdOf } from '../../core/unified/ats.js';
import type { LiveRead } from '../../core/unified/live-reads.js';
import type { Spool } from '../files/spool.js';
import type { ProviderApi } from './api.js';
import type { Connection, Fields, Transport } from './transport.js';
import type { Unified } from './unified.js';
import type { Write } from './writes.js';
import type { PostingUrls } from './posting-urls.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Everything that differs between providers. One engine runs them all. */
export interface Provider<Credentials = Fields, Settings = Fields> extends Transport<Credentials, Settings> {
  credentials: z.ZodType<Credentials>;
  settings: z.ZodType<Settings>;
  /** Environment variables that stand in for missing fields. They are read at each use, never stored. */
  environment?: { credentials?: Record<string, string>; settings?: Record<string, string> };
  /** For providers that send no webhooks. */
  defaultSchedule?: Schedule;
  /** Reads what someone types after `syncline add`, such as a board's URL. */
  fromShorthand?(text: string): { id: string; settings: Fields } | undefined;
  /**
   * Finds out the settings that follow from those given, before they are stored. It returns a patch to `given`, in
   * which null takes a setting out. `current` is empty for a new integration.
   */
  discover?(request: {
    given: Fields;
    current: Fields;
    open: (settings: Fields) => { api: ProviderApi; settings: Fields };
  }): Promise<Fields>;
  /** The customer's own tool, where the provider is a go-between. Default: `name`. */
  toolOf?(settings: Fields): string | undefined;

  /** For the page at which customers connect themselves. False if the credentials are never theirs. */
  connect?: ConnectGuide | false;
  /** Fields that most products should not store. The console offers them for `omit_fields`. */
  sensitiveFields?: readonly string[];

  /** The fields that this customer's system has besides the usual ones. Default: those of the first records. */
  listFields?(request: { api: ProviderApi; settings: NoInfer<Settings> }): Promise<ProviderField[]>;

  /** One credential opens several customers, whom a setting tells apart. */
  sharesCredentials?: boolean;
  /** Request headers that the proxy passes on, besides the usual ones. In lower case. */
  proxyHeaders?: readonly string[];

  models: Record<string, Model<NoInfer<Settings>>>;
  /** A model's `pagesCannotShift`, for all of them. */
  pagesCannotShift?: string;
  /** Synced when an integration names none. Default: all. */
  defaultModels?: string[];
  /** The default for one that is added without credentials, and so only watches. */
  publicModels?: string[];
  webhooks?: Webhooks<NoInfer<Credentials>, NoInfer<Settings>>;
  stream?: Stream<Credentials, Settings>;
  unified?: Unified;
  /** For a provider of several systems: the one that an integration's settings choose. `unified` describes them all. */
  chooseUnified?(settings: Settings): Unified;
  /** In place of `unified`, where an integration's settings say how its records are mapped. */
  unifiedFor?(settings: Settings): Unified | undefined;
  /** For a provider of one snapshot, which may be sent as a file instead of being fetched. */
  uploads?: {
    areTaken(settings: Settings): boolean;
    /** Throws an `InputError` for a file that it cannot read. */
    read(file: UploadedFile, settings: Settings): Promise<Page>;
  };
  /** For an identity provider that pushes its records by SCIM. A sync reads what has been pushed, and calls nobody. */
  pushes?: { settleMs(settings: Settings): number };
  /** For a provider that takes an `sftp://` URL: the credentials that Syncline can make itself. */
  keyPairs?: Record<'ssh' | 'pgp', KeyPairMaker>;
  /** By action. `apply` serves the unified API's applications, and `unifiedWrites` makes its other writes. */
  writes?: Record<string, Write>;
  /** In place of `apply`: AI Apply fills in the form at a job's `apply_url`. */
  appliesByForm?: boolean;
  reads?: Partial<Record<LiveRead, (request: LiveReadRequest) => Promise<object>>>;
  postingUrls?: PostingUrls<Credentials, Settings>;
}

interface KeyPairMaker {
  /** The name of the credential that holds the private half. */
  credential: string;
  make(): Promise<string>;
  publicHalf(credentials: Fields): Promise<string> | string;
}

export interface ProviderField {
  /** What `field_mappings` calls it. */
  key: string;
  label: string | null;
  /** The unified list whose records have it. */
  list: string;
  isCustom: boolean;
}

interface ConnectGuide {
  /** Where the customer's admin finds what is asked for. */
  steps?: string[];
  /** The credentials and settings that they enter. Default: the required ones, but for URLs. */
  asks?: string[];
  /** Where there are several ways to sign in: the credentials of each. One is entered whole, and replaces the others. */
  ways?: string[][];
}

export interface UploadedFile {
  /** Reading this holds all of the file in memory, which reading `spool` does not. */
  bytes: Buffer;
  spool?: Spool;
  /** Both only hint at the format. */
  name?: string;
  contentType?: string;
}

export interface LiveReadRequest {
  api: ProviderApi;
  /** The path's parameters, as the provider knows them. */
  ids: Record<string, string>;
  query: Record<string, string>;
  idOf: IdOf;
  /** Takes what must not be stored out of one of the provider's records. */
  omit: (row: JsonObject, model?: string) => JsonObject;
}

export interface Model<Settings = Fields> extends Watchlist {
  fetchPage(request: PageRequest<Settings>): Promise<Page>;
  /** Reads up to 50 records again, for edits that a webhook names but that `since` may not find. */
  fetchByIds?(request: { api: ProviderApi; settings: Settings; ids: string[] }): Promise<unknown[]>;
  /**
   * Why a deletion between two pages cannot hide another record, as it can with offsets and page numbers. Without a
   * reason, the list is read again before a missing record is removed.
   */
  pagesCannotShift?: string;
  /** Some accounts lack this list. A refusal then leaves the mirror as it is, and is no problem. */
  isOptional?: boolean;
  /** Old records drop out of the provider's list, which is no deletion. */
  isAppendOnly?: boolean;
  /** Each record stands for a file behind a signed link, which `fetchByIds` renews. */
  file?: {
    of(row: JsonObject): { url: string; name: string } | undefined;
    isKept(settings: Settings): boolean;
  };
  /** Set if the list takes `since`: how far before the watermark to read, for clock skew and late writes. */
  overlapMs?: number;
  /** Every listing is the whole list, so rows without a key can be matched by their content. */
  isSnapshot?: boolean;
  /** Default: `id`, or none for a snapshot. */
  keyFields?: readonly string[];
  isTombstone?(row: JsonObject): boolean;
  /** A flag whose turning false ends someone's access. That edit passes the deletion guard, as a removal does. */
  activeField?: string;
  /** Fields that move without an edit, or with every edit. */
  ignoreFields?: readonly string[];
  /** For records that take a request each: the field that tells whether one must be read again. It is always stored. */
  versionField?: string;
  /** For such fields that no path can name: the row without them. */
  essenceOf?(row: JsonObject): JsonObject;
  /** Arrays whose order means nothing. */
  setFields?: readonly string[];
  /** Each record is about the person, or the application, of that model whose id is in its field. It goes with them. */
  belongsTo?: Owner;
  /**
   * By path: values that repeat those of a `model`, or of a `model.field`, and that no view reads. They are stored only
   * while their originals are. A nested record whose `id` is joined on is known to be a copy.
   */
  copies?: Record<string, string>;
  /** What a change here is called in Kombo's `data-changed`. Default: the model's own name. */
  changedAs?: readonly string[];
}

export interface PageRequest<Settings = Fields> {
  api: ProviderApi;
  settings: Settings;
  /** The previous page's `next`; null for the first page. */
  cursor: string | null;
  /** Epoch milliseconds; null to list everything. */
  since: number | null;
  /** What the last complete listing left. */
  bookmark: string | null;
  /** The same, where it was dropped so that all is read again, as after a change of settings. */
  droppedBookmark?: string;
  /** List everything, whatever the bookmark says. */
  full: boolean;
  /** For someone who is waiting, and who may stop after any page. */
  isPreview?: boolean;
  /** The integration's time, in epoch milliseconds. */
  now?: number;
  /** Whether a field, by its path, is of any use. Ask the provider for no others, where it lets you choose. */
  wants?: (path: string) => boolean;
  /** The provider's keys that `field_mappings` names. */
  mappedKeys?: string[];
  /** By id: the `versionField` of those of these records that are live in the mirror. */
  storedVersions?: (ids: string[]) => Promise<Map<string, string | null>>;
}

export interface Page {
  rows: unknown[];
  /** Of a snapshot that is too large to hold: all its rows. `rows` are then the first, and the caller closes these. */
  parts?: Parts;
  /** Of a file: what 0.2.0 would have misread in it. */
  misread?: Misreadings;
  next: string | null;
  /** The ids of records that the provider reports deleted. */
  removed?: string[];
  /** The ids of records that are listed, and stay as they are stored. A page that has this is never taken for empty. */
  unchanged?: string[];
  /** The source shows clearly what it has. The deletion guard then lets the last few records go. */
  isConclusive?: boolean;
  /** On the last page: what to hand to the next listing. */
  bookmark?: string | null;
  /** The listing leaves out unchanged records, so absence from it proves nothing. */
  partial?: boolean;
  /** Overrides `pagesCannotShift`, and the default that any list of several pages can shift. */
  canShift?: boolean;
  /** Set by `inPasses`. Two passes may serve the same page, which within one would be a loop. */
  pass?: number;
  /** Of a snapshot: the key that the source declares. The integration's `key_fields` go first. */
  keyFields?: readonly string[];
  /** Of a snapshot: its field names are column headers, whose case and padding mean nothing. */
  isTable?: boolean;
  warnings?: string[];
}

export interface InboundWebhook {
  body: Buffer;
  headers: Record<string, string | undefined>;
}

export interface WebhookEvent {
  /** Repeats of an id are dropped. */
  id?: string;
  accountId?: string;
  hint?: Hint;
  /** For a customer who has just connected: the integration to create. */
  connect?(environment: Environment): Omit<NewIntegration, 'provider'> | undefined;
}

export interface Webhooks<Credentials = Fields, Settings = Fields> {
  /** The provider's id for the customer, by which its webhooks find their integration. */
  accountId?(settings: Settings): string;
  secret(credentials: Partial<Credentials>): string | undefined;
  verify(webhook: InboundWebhook, secret: string): boolean;
  /** Runs before `verify`, to learn whose secret applies, so it must bear any input. */
  read(webhook: InboundWebhook): WebhookEvent | undefined;
  /** Has the provider send its webhooks to us. One that chooses the secret itself returns it, to be stored. */
  register?(registration: Registration): Promise<string | void>;
}

export interface Registration {
  api: ProviderApi;
  url: string;
  /** Stored already, as `credentials.webhook_secret`. */
  secret: string;
}

/** For a provider whose webhooks are signed with `credentials.webhook_secret`. */
export const webhookSecretSchema = z
  .string()
  .min(1)
  .optional()
  .describe('Set by registering the webhooks, or by you');

export interface StreamServer {
  url: string;
  apiKey: string;
  socketUrl: string;
  ackUrl: string;
}

/** A WebSocket in Kadoa's protocol. Its events, like webhooks, only say when to fetch. */
export interface Stream<Credentials = Fields, Settings = Fields> {
  server(connection: Connection<Credentials, Settings>): StreamServer | undefined;
  /** Undefined if the event does not concern the integration with these settings. */
  hint(event: { type: string; message: unknown }, settings: Settings): Hint | undefined;
}

/** Checks a definition against its own schemas, then lets it sit in a list with the others. */
export function defineProvider<Credentials extends Fields, Settings extends Fields>(
  provider: Provider<Credentials, Settings>,
): Provider {
  return provider;
}

/** The unified lists of an integration with these settings. */
export function unifiedOf(provider: Provider | undefined, settings: Fields): Unified | undefined {
  const parsed =
    (provider?.unifiedFor || provider?.chooseUnified) && provider.settings.safeParse(settings).data;
  return parsed ? (provider.chooseUnified?.(parsed) ?? provider.unifiedFor?.(parsed)) : provider?.unified;
}

/** Whether a customer can be sent a link to mend its credentials. */
export function isRelinkable(provider: Provider | undefined): boolean {
  return provider !== undefined && provider.connect !== false && !provider.uploads && !provider.pushes;
}
