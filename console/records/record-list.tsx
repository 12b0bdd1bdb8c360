import type { ReactNode } from 'react';
import type { StoredRecord } from '../../server/routes/history.js';
import { textOf } from '../api/json.js';
import { usePages } from '../api/queries.js';
import { path } from '../api/request.js';
import { Row, RowLink, Rows } from '../parts/layout.js';
import { Paged } from '../parts/loaded.js';
import { Ago } from '../parts/time.js';
import { columnsOf, titleOf } from './naming.js';
import { useRecordLink } from './record-link.js';

interface Props {
  id: string;
  model: string;
  among?: string;
}

export function RecordList({ id, model, among, empty }: Props & { empty: ReactNode }) {
  const pages = usePages<StoredRecord>(path`/v1/integrations/${id}/search/${model}`, { among });
  return (
    <Paged pages={pages} empty={empty}>
      {(records) => <RecordRows id={id} model={model} among={among} records={records} />}
    </Paged>
  );
}

export function RecordRows({ id, model, among, records }: Props & { records: StoredRecord[] }) {
  const linkTo = useRecordLink();
  const columns = columnsOf(
    records.map(({ data }) => data),
    3,
  );
  return (
    <Rows columns={['Record', ...columns, among === 'deleted' ? 'Deleted' : 'Last written']}>
      {records.map(({ id: recordId, data, changed_at, deleted_at }) => (
        <Row
          key={recordId}
          cells={[
            <RowLink to={linkTo({ id, model, recordId })}>{titleOf(data) ?? recordId}</RowLink>,
            ...columns.map((column) => (
              <span className="clipped">
                {textOf(Object.hasOwn(data, column) ? (data[column] ?? '') : '').slice(0, 200)}
              </span>
            )),
            <Ago at={deleted_at ?? changed_at} />,
          ]}
        />
      ))}
    </Rows>
  );
}
