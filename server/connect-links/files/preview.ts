/** What a file would do, for the visitor to accept. Nothing of it is stored, so the page sends it again with each change. */
import { Intake } from '../../../connectors/engine/privacy/intake.js';
import { policyOf } from '../../../connectors/engine/privacy/policy.js';
import { findSpelling } from '../../../core/changes/spelling.js';
import { chosenKeyFields } from '../../../core/integrations/config.js';
import { tripsGuard } from '../../../core/integrations/deletion-guard.js';
import { NO_PROGRESS, type Integration } from '../../../core/integrations/integration.js';
import type { Notice } from '../../../core/link-states.js';
import { countOf } from '../../../core/parts.js';
import { allows } from '../../../core/privacy/rules.js';
import { fieldsMadeOf } from '../../../core/unified/columns/map-row.js';
import type { ConnectLink } from '../../../store/access/connect-links.js';
import { getIntegration } from '../../../store/integrations.js';
import { readSuppressions } from '../../../store/privacy/person-erasures.js';
import { findUploadId } from '../../../store/sync/accepted-files.js';
import { findFormerKeys } from '../../../store/sync/former-keys.js';
import { readModelStates, type ModelKey } from '../../../store/sync/model-states.js';
import type { ServerDependencies } from '../../dependencies.js';
import { changedSetup, newSetup } from '../../integration-setup.js';
import { readStatus } from '../connection.js';
import { isBound } from '../ending.js';
import { VisitorError } from '../notices.js';
import { scopeOfOffer } from '../save.js';
import { choicesIn } from '../setup.js';
import { mappingOfOffer } from './choices.js';
import { accentedCell, examineColumns, type FullMapping, type ShownField } from './columns.js';
import { compareFile, MOST_NAMED, type Comparison, type Person } from './compare.js';
import { planFile, type FilePlan, type GivenFile } from './plan.js';
import { noticeOfWarning } from './wording.js';

interface Group {
  count: number;
  /** The first of them. Null if the visitor may not be told. */
  people: Person[] | null;
}

export interface FilePreview extends Pick<FilePlan, 'columns' | 'keyOptions'> {
  rows: number;
  sheet: string | null;
  key: string[] | null;
  mapping: FullMapping | null;
  fields: ShownField[];
  /** The columns that fill no field, and are stored all the same. */
  alsoStored: string[];
  warnings: Notice[];
  /** Why it cannot be accepted as it is. */
  obstacle: Notice | null;
  outcome:
    | (Record<'joins' | 'changes' | 'leaves', Group> & Record<'stays' | 'elsewhere' | 'notShared', number>)
    | null;
  /** Accepting stores no row yet: the choice of what to share comes first, and then another preview. */
  leadsToSetup: boolean;
  digest: string;
}

export interface Previewed extends Pick<FilePlan, 'patch'> {
  preview: FilePreview;
  /** What it was compared with. */
  basis?: { revision: string; uploadId: string | undefined; mirror: ModelKey; leaving: string[] };
}

/** `leftOut` are the warnings of rows that have been taken out of the file. */
export async function previewFile(
  deps: ServerDependencies,
  link: ConnectLink,
  given: GivenFile & { leftOut?: Notice[] },
): Promise<Previewed> {
  const { db, vault, catalog } = deps;
  const { offer, file, choices } = given;
  const { integrationId: id } = link.plan;
  const provider = catalog.get(offer.provider);
  const mirror = { integrationId: id, model: offer.models[0] ?? '' };
  const uploadId = isBound(link) ? await findUploadId(db, id) : undefined;
  const current = isBound(link) ? await settledIntegration(deps, id, uploadId) : undefined;
  const [state] = current ? await readModelStates(db, current) : [];
  const scope = await scopeOfOffer(deps, offer);
  const plan = await planFile(link, given, { current, scope, known: state?.knownFields });
  const { patch, mapping, key = [], columns } = plan;

  const { config } = current
    ? changedSetup(deps, current, patch)
    : newSetup(deps, { ...offer, ...patch, id, settings: { ...offer.settings, ...patch.settings } });
  const policy = policyOf(provider, { config, scope, progress: current?.progress });
  const isSameKey = current && chosenKeyFields(current.config).join() === chosenKeyFields(config).join();
  const intake = new Intake(provider, { id, config, progress: { ...NO_PROGRESS, policy } }, mirror.model, {
    known: state?.knownFields,
    keys: file.keyFields,
    suppressions: current && (await readSuppressions(db, vault, id)),
    formerKeys: isSameKey ? await findFormerKeys(db, mirror, state, key, file.misread) : undefined,
  });
  const { rule } = intake.ruleFor(Object.fromEntries(columns.map((column) => [column, null])));
  function isStored(field: string): boolean {
    if (!mapping) return false;
    const [column, shown] = [findSpelling(mapping.fields[field] ?? '', columns), policy.lists[mapping.list]];
    if (column !== undefined) return allows(rule, column);
    return !shown || fieldsMadeOf(mapping, field).some((made) => allows(shown, made));
  }
  const examined = mapping && (await examineColumns(file, mapping, { key, isStored }));
  const mappings = { before: mappingOfOffer(link, offer), after: mapping };
  const compared = plan.obstacle
    ? undefined
    : await compareFile(file, key, { db, mirror: current && mirror, intake, config, mappings });

  const warnings = [...(given.leftOut ?? []), ...plan.warnings];
  for (const notice of (file.warnings ?? []).map(noticeOfWarning))
    warnings.push(
      notice.code === 'encoding_guessed'
        ? { ...notice, values: { example: await accentedCell(file) } }
        : notice,
    );
  if (compared) warnings.push(...warningsOf(compared, key, isSameKey === false));
  const leaving = compared?.leaves.ids ?? [];
  const ofLive = Math.max(leaving.length, Math.min(compared?.live ?? 0, state?.held?.ofLive ?? Infinity));
  if (link.isRelink && tripsGuard(leaving.length, ofLive, config.deletion_guard))
    warnings.push({ code: 'removals_wait', values: { count: leaving.length } });

  const rows = countOf(file);
  const isNobody = compared?.notShared === rows;
  const filling = Object.values(mapping?.fields ?? {});
  const reading = [offer.settings.sheet, choices.encoding, choices.header_row];
  const preview: FilePreview = {
    rows,
    columns,
    sheet: typeof offer.settings.sheet === 'string' ? offer.settings.sheet : null,
    key: plan.key ?? null,
    keyOptions: plan.keyOptions,
    mapping: mapping ?? null,
    fields: examined?.fields ?? [],
    alsoStored: columns.filter(
      (column) => allows(rule, column) && !findSpelling(column, [...filling, ...key]),
    ),
    warnings: [...warnings, ...(examined?.warnings ?? [])],
    obstacle:
      plan.obstacle ?? (!compared ? { code: 'key_needed' } : isNobody ? { code: 'nobody_shared' } : null),
    outcome: compared ? outcomeOf(compared) : null,
    leadsToSetup: !current && choicesIn(deps, link, { provider: provider.name, config, scope }) !== null,
    // Keyed, since it covers ids that the visitor may not know.
    digest: vault.digest(
      JSON.stringify([compared?.digest, patch, reading, current?.revision, scope?.revision]),
    ),
  };
  return { preview, patch, basis: current && { revision: current.revision, uploadId, mirror, leaving } };
}

/** While the last file is being read, the mirror is not what the next would be compared with. */
async function settledIntegration(
  deps: ServerDependencies,
  id: string,
  uploadId?: string,
): Promise<Integration> {
  if (uploadId && (await readStatus(deps, id)).isBusy)
    throw new VisitorError(409, { code: 'busy' }, 'The last file is still being read. Try again shortly.');
  return getIntegration(deps.db, id);
}

function warningsOf(compared: Comparison, key: string[], hasNewKey: boolean): Notice[] {
  const { repeated, keyless, swapped, joins, leaves } = compared;
  const column = key.join(' + ');
  const unpadded = (id: string) => id.replace(/(?<!\d)0+(?=\d)/g, '');
  const joining = new Set(joins.map((person) => unpadded(person.key)));
  const repadded = leaves.ids.filter((id) => joining.has(unpadded(id))).length;
  const found: (Notice | false)[] = [
    repadded > 0 && { code: 'key_zeros', values: { column, count: repadded } },
    hasNewKey && leaves.ids.length > 0 && joins.length > 0 && { code: 'key_changed' },
    repeated.length > 0 && {
      code: 'key_repeated',
      values: { column, count: repeated.length, examples: repeated.slice(0, 5) },
    },
    key.length > 0 && keyless > 0 && { code: 'key_blank', values: { column, count: keyless } },
    swapped > 0 && { code: 'other_person', values: { count: swapped } },
  ];
  return found.filter((notice) => notice !== false);
}

/**
 * A file of one row would otherwise list everyone else as leaving. So who changes and who leaves is told only to someone
 * whose file shows that they know at least half of the list already.
 */
function outcomeOf({
  joins,
  changes,
  leaves,
  stays,
  elsewhere,
  notShared,
  recognized,
  live,
}: Comparison): FilePreview['outcome'] {
  const knowsList = recognized >= live / 2;
  const first = (people: Person[]) =>
    people.slice(0, MOST_NAMED).map(({ key, name, fields }) => ({ key, name, fields }));
  return {
    joins: { count: joins.length, people: first(joins) },
    changes: { count: changes.length, people: knowsList ? first(changes) : null },
    leaves: { count: leaves.ids.length, people: knowsList ? leaves.first : null },
    stays,
    elsewhere,
    notShared,
  };
}

export const previewOutdated = () =>
  new VisitorError(
    409,
    { code: 'stale' },
    'The file or the list has changed since the preview. Look at it again.',
  );

export function requireShown({ digest, obstacle }: FilePreview, shown: string): void {
  if (obstacle)
    throw new VisitorError(400, obstacle, `The file cannot be taken as it is (${obstacle.code}).`);
  if (shown !== digest) throw previewOutdated();
}
