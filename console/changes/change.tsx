import { Anchor, Group } from '@mantine/core';
import { Fragment, useState } from 'react';
import { Link } from 'react-router';
import type { ChangeType, Difference, RemovalReason } from '../../core/changes/difference.js';
import type { JsonObject } from '../../core/json.js';
import type { HistoryEntry } from '../../server/routes/history.js';
import { path, withQuery } from '../api/request.js';
import { RowLink } from '../parts/layout.js';
import type { Look } from '../parts/status.js';
import { Timestamp } from '../parts/time.js';
import { plural } from '../parts/words.js';
import { nameOf, pageOf } from '../people/person.js';
import { Fields } from '../records/fields.js';
import { describe, titleOf } from '../records/naming.js';
import { useRecordLink } from '../records/record-link.js';
import { Edit } from './edit.js';

const KINDS: Record<ChangeType, Look> = {
  added: { label: '+ added', tone: 'good' },
  changed: { label: '~ changed', tone: 'busy' },
  removed: { label: '− removed', tone: 'bad' },
};

const REASONS: Record<RemovalReason, string> = {
  left_scope: 'Left the scope: the employee filter no longer shares this. The provider still has it.',
  erased: 'Erased on request. The provider may still have it.',
};

/** What the list around a change is about, and so need not be said again. */
type Scope = 'all' | 'integration' | 'record';

interface Setting {
  scope: Scope;
  /** Such a change is not about one record of the mirror, so it links to none. */
  isUnified?: boolean;
}

export function Changes({ entries, ...setting }: Setting & { entries: HistoryEntry[] }) {
  return (
    <div className="panel">
      {entries.map((entry) => (
        <Change key={entry.position} entry={entry} {...setting} />
      ))}
    </div>
  );
}

function Change({ entry, scope, isUnified }: Setting & { entry: HistoryEntry }) {
  const { integration_id: id, run_id, created_at, muted, difference, person } = entry;
  const { type, model, recordId, fields, reason } = difference;
  const data = Object.fromEntries(fields.map(({ key, value }) => [key, value]));
  const title = isUnified ? describe(model, data) : (titleOf(data) ?? recordId);
  const linkTo = useRecordLink();
  return (
    <article className="change">
      <Group component="header" gap="2px 10px" align="baseline">
        <span className="kind" data-tone={KINDS[type].tone}>
          {KINDS[type].label}
        </span>
        {scope !== 'record' && (
          <>
            {person && <RowLink to={pageOf(id, person)}>{nameOf(person)}</RowLink>}
            {isUnified ? (
              person?.id !== recordId && <b>{title}</b>
            ) : (
              <RowLink to={linkTo({ id, model, recordId })}>{title}</RowLink>
            )}
            <span className="quiet mono">{model}</span>
          </>
        )}
        {muted && (
          <span className="quiet">
            · not delivered in the {isUnified ? 'unified' : 'raw'} view: filtered by the monitor
          </span>
        )}
        <Group ml="auto" gap="sm">
          {scope === 'all' && (
            <Anchor component={Link} to={path`/integrations/${id}`}>
              {id}
            </Anchor>
          )}
          <Anchor
            component={Link}
            c="dimmed"
            to={withQuery(path`/integrations/${id}/changes`, {
              run: run_id,
              view: isUnified ? 'unified' : undefined,
            })}
          >
            <Timestamp at={created_at} />
          </Anchor>
        </Group>
      </Group>
      {reason ? (
        <span className="quiet">{REASONS[reason]}</span>
      ) : type === 'changed' ? (
        <Edits paths={difference.paths} />
      ) : (
        <WholeRecord data={data} isGone={type === 'removed'} />
      )}
    </article>
  );
}

/** An id moves along with the name beside it, and says less. */
const isId = ({ path }: { path: string }) => Number(/(^|[._])id$/.test(path));
const withShortIds = (path: string) => path.replace(/\[id=([^\]]{4})[^\]]{5,}\]/g, '[$1…]');

function Edits({ paths = [] }: Pick<Difference, 'paths'>) {
  if (paths.length === 0)
    return <span className="quiet">The fields that changed have been erased since.</span>;
  return (
    <dl className="fields">
      {paths
        .toSorted((a, b) => isId(a) - isId(b))
        .map(({ path, previousValue, value }, index) => (
          <Fragment key={index}>
            <dt className="mono" title={path}>
              {withShortIds(path)}
            </dt>
            <dd>
              <Edit before={previousValue} after={value} />
            </dd>
          </Fragment>
        ))}
    </dl>
  );
}

function WholeRecord({ data, isGone }: { data: JsonObject; isGone: boolean }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {plural(Object.keys(data).length, 'field')}
        {isGone && ', as last seen'}
      </summary>
      {isOpen && <Fields data={data} />}
    </details>
  );
}
