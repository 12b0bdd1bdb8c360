import type { Problem } from '../../core/integrations/problems.js';
import type { RateWindow } from '../../core/rate-budget.js';
import type { HttpResponse } from '../http/client.js';

export type Fields = Record<string, unknown>;

export interface Connection<Credentials = Fields, Settings = Fields> {
  credentials: Credentials;
  settings: Settings;
}

/** The part of a provider's definition that says how to call it. */
export interface Transport<Credentials = Fields, Settings = Fields> {
  name: string;
  /** The name in messages. */
  title: string;
  /** Credentials go to this origin and no other. */
  baseUrl(settings: Settings): string;
  headers?(connection: Connection<Credentials, Settings>): Record<string, string>;
  /** Used when the credentials hold `client_id` and `client_secret`, and perhaps `refresh_token`. */
  oauth?: OAuth<Settings>;
  rateLimit?: {
    /** Connections with the same key share one budget, across all workers. */
    key(connection: Connection<Credentials, Settings>): string;
    read(response: HttpResponse): RateWindow | undefined;
  };
  /** The provider's own errors. Where this returns nothing, the HTTP status decides. */
  diagnose?(response: HttpResponse): Problem | undefined;
}

export interface OAuth<Settings = Fields> {
  /** Must follow an overridden base URL, so that no credential goes to the default host. */
  tokenUrl(settings: Settings): string;
  /** Added to a client-credentials grant. Only a provider that has this can act as a chosen user. */
  clientParameters?(settings: Settings, actAs: string | undefined): Record<string, string>;
  /** For providers that document a grant's parameters both in the query and in the body. */
  repeatsGrantInQuery?: boolean;
  /** The authorization-code flow. */
  consent?: { url(settings: Settings): string; scopes(models: readonly string[]): string[] };
}
