/** The mapping and the key that a file would be read with: the visitor's, else the feed's own, else suggested ones. */
import { leafPathsOf } from '../../../core/changes/field-paths.js';
import { findSpelling } from '../../../core/changes/spelling.js';
import type { Offer } from '../../../core/connect-links.js';
import { chosenKeyFields, type IntegrationPatch } from '../../../core/integrations/config.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { isJsonObject } from '../../../core/json.js';
import type { Notice } from '../../../core/link-states.js';
import { DEFAULT_PRIVACY, termsOf, type ScopeConfig } from '../../../core/privacy/settings.js';
import { suggestColumns } from '../../../core/unified/columns/suggest.js';
import { CUSTOM } from '../../../core/unified/columns/targets.js';
import type { Upload } from '../../../core/uploads.js';
import type { ConnectLink } from '../../../store/access/connect-links.js';
import { notOffered } from '../notices.js';
import { mappingOfOffer, type FileChoices } from './choices.js';
import { missingColumns, suggestMapping, type FullMapping } from './columns.js';
import { countsRows, guessKey, mayBeKey } from './key.js';

export interface GivenFile {
  offer: Offer;
  file: Upload;
  choices: FileChoices;
}

export interface FilePlan {
  columns: string[];
  mapping?: FullMapping;
  /** As the file spells it. Undefined while the visitor has yet to choose. */
  key?: string[];
  keyOptions: string[];
  patch: IntegrationPatch;
  obstacle?: Notice;
  warnings: Notice[];
}

export async function planFile(
  link: ConnectLink,
  { offer, file, choices }: GivenFile,
  { current, scope, known = [] }: { current?: Integration; scope: ScopeConfig | null; known?: string[] },
): Promise<FilePlan> {
  const columns = leafPathsOf(file.rows.filter(isJsonObject));
  const standing = mappingOfOffer(link, offer);
  const asked = choices.mapping;
  const isStray = (field: string) => field.startsWith(CUSTOM) && !standing?.fields?.[field];
  if (asked && (asked.list !== standing?.list || Object.keys(asked.fields ?? {}).some(isStray)))
    throw notOffered();

  // After a wrong first file, its columns say nothing about the right one.
  const mapped = Object.keys(standing?.fields ?? {}).length;
  const isFresh =
    !current || (!link.isRelink && missingColumns(standing?.fields ?? {}, columns).length >= mapped / 2);
  const base = standing && current && isFresh ? { list: standing.list } : standing;
  const given = asked ?? base;
  // A mapping that is not touched is saved as it is, so it is shown as it is.
  const isKept = !asked && !isFresh;
  const mapping =
    given &&
    (isKept
      ? { ...given, fields: given.fields ?? suggestColumns(given.list, columns) }
      : await suggestMapping(given, file));
  const headedBefore = isKept && given && !given.fields ? suggestColumns(given.list, known) : {};
  const warnings = missingColumns({ ...headedBefore, ...mapping?.fields }, columns);

  const terms = termsOf({ ...DEFAULT_PRIVACY, ...offer, ...current?.config }, scope);
  const formerKey = current ? chosenKeyFields(current.config) : [];
  const keyOptions = columns.filter(
    (column) =>
      findSpelling(column, formerKey) ?? mayBeKey(column, mapping, terms, current?.progress.policy?.columns),
  );
  const chosen =
    choices.key ??
    (isFresh ? await guessKey(file, mapping?.fields ?? {}, keyOptions) : current.config.key_fields);
  // A monitor can flag key fields too, and a format such as RSS has its own.
  const named = current && chosen ? chosenKeyFields({ ...current.config, key_fields: chosen }) : chosen;
  const key = (named?.length ? named : (file.keyFields ?? named))?.map(
    (name) => findSpelling(name, columns) ?? name,
  );

  function obstacleIn(): Notice | undefined {
    if (!key) return { code: 'key_undecided' };
    const missing = key.find((column) => !columns.includes(column));
    if (missing !== undefined) return { code: 'key_missing', values: { column: missing } };
    const withheld = chosen?.find((column) => !findSpelling(column, keyOptions));
    if (withheld !== undefined) return { code: 'key_not_stored', values: { column: withheld } };
    return terms.filter && !named?.length ? { code: 'key_needed' } : undefined;
  }
  const obstacle = obstacleIn();
  const [column, second] = obstacle ? [] : (key ?? []);
  if (!obstacle && column === undefined) warnings.push({ code: 'no_key' });
  if (column !== undefined && second === undefined && (await countsRows(file, column)))
    warnings.push({ code: 'key_counts_rows', values: { column } });

  const { scopeConfigId } = link.plan;
  const patch = {
    key_fields: chosen ?? [],
    settings: mapping && !isKept ? { mapping } : {},
    ...(scopeConfigId && { scope_config_id: scopeConfigId }),
  };
  return { columns, mapping, key, keyOptions, patch, obstacle, warnings };
}
