/** Settings in the form that is the same in every installation. */
import { valueAt, type Preview } from '../../core/config-entries.js';
import { fieldsOfBoth } from '../../core/changes/changed-paths.js';
import { areIdentical } from '../../core/changes/equality.js';
import { concurrencyOf, type EndpointSettings } from '../../core/endpoints/endpoint.js';
import type { Integration } from '../../core/integrations/integration.js';
import { isJsonObject, ownField, parseJson, stringifyJson, type JsonObject } from '../../core/json.js';
import type { Monitor } from '../../core/monitors/monitor.js';
import { mayHoldSecret, withReferences } from './secrets.js';

export interface Entry {
  /** With its secrets, only to compare. */
  whole: JsonObject;
  shown: JsonObject;
}

const asJson = (value: object) => parseJson(stringifyJson(value)) as JsonObject;

/** `channels` has no effect, and holds tokens. */
const withoutChannels = (monitor: Monitor | null) => monitor && { ...monitor, channels: undefined };

export function scopeEntry(settings: object): Entry {
  const whole = asJson(settings);
  return { whole, shown: whole };
}

export function integrationEntry(
  { id, provider, label, config }: Pick<Integration, 'id' | 'provider' | 'label' | 'config'>,
  credentials: Record<string, unknown>,
): Entry {
  const whole = asJson({ provider, label, ...config, monitor: withoutChannels(config.monitor), credentials });
  return {
    whole,
    shown: withReferences('INTEGRATION', id, whole, (path) => path.startsWith('credentials.')),
  };
}

/** Ids differ between installations, so an endpoint goes by its label, or else by where it leads. */
export function endpointName(settings: EndpointSettings): string {
  if (settings.label) return settings.label;
  if (settings.type === 'email') return settings.recipients.join(', ').slice(0, 200);
  const isSecret = settings.type === 'slack' || mayHoldSecret(settings.url);
  return (isSecret ? `${settings.type} at ${new URL(settings.url).host}` : settings.url).slice(0, 200);
}

const ENDPOINT_SECRET = /^(secret$|smtp_url$|auth\.(token$|username$|password$|headers\.))/;

export function endpointEntry(settings: EndpointSettings): Entry {
  const whole = asJson({
    ...settings,
    retiring: undefined,
    monitor: withoutChannels(settings.monitor),
    // These are stored only where they are set.
    view: settings.view ?? 'raw',
    lists: settings.lists ?? null,
    notice_days: settings.notice_days ?? null,
    concurrency: concurrencyOf(settings),
  });
  const isSecret = (path: string) =>
    ENDPOINT_SECRET.test(path) || (path === 'url' && settings.type === 'slack');
  return { whole, shown: withReferences('ENDPOINT', endpointName(settings), whole, isSecret) };
}

/** Stricter than the comparison of records: in `keep_fields`, an empty list and none are opposites. */
function differingPaths(before: JsonObject, after: JsonObject): string[][] {
  return fieldsOfBoth(before, after).flatMap((field) => {
    const [was, is] = [ownField(before, field), ownField(after, field)];
    if (isJsonObject(was) && isJsonObject(is)) return differingPaths(was, is).map((path) => [field, ...path]);
    return areIdentical(was, is) ? [] : [[field]];
  });
}

export function changesBetween(before: Entry | undefined, after: Entry): Preview['changes'] {
  return differingPaths(before?.whole ?? {}, after.whole).map((path) => ({
    path,
    previousValue: valueAt(before?.shown, path),
    value: valueAt(after.shown, path),
  }));
}
