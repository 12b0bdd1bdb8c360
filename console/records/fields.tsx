import { Fragment } from 'react';
import type { Json, JsonObject } from '../../core/json.js';
import { isNested, textOf } from '../api/json.js';
import { plural } from '../parts/words.js';
import { titleOf } from './naming.js';

export function Fields({ data }: { data: JsonObject }) {
  return (
    <dl className="fields">
      {Object.entries(data).map(([name, value]) => (
        <Fragment key={name}>
          <dt className="mono">{name}</dt>
          <dd>
            <Value value={value} />
          </dd>
        </Fragment>
      ))}
    </dl>
  );
}

/** Always as text: markup in a record is shown, and a URL in it is no link. */
function Value({ value }: { value: Json }) {
  if (value === null || value === '') return <span className="quiet">{JSON.stringify(value)}</span>;
  if (!isNested(value)) return <span className="value">{textOf(value)}</span>;
  const oneLine = JSON.stringify(value);
  if (oneLine.length <= 60) return <span className="value mono">{oneLine}</span>;
  return (
    <details>
      <summary>
        {titleOf(value) ?? plural(Object.keys(value).length, Array.isArray(value) ? 'item' : 'field')}
      </summary>
      <div className="value mono">{textOf(value)}</div>
    </details>
  );
}
