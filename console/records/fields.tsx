import { Fragment } from 'react';
import type { Json, JsonObject } from '../../core/json.js';
import { isNested, textOf } from '../api/json.js';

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
  return <span className={isNested(value) ? 'value mono' : 'value'}>{textOf(value)}</span>;
}
