import { Box, Drawer, Stack, Title } from '@mantine/core';
import type { HistoryEntry, StoredRecord } from '../../server/routes/history.js';
import { useApi, usePages } from '../api/queries.js';
import { path } from '../api/request.js';
import { Changes } from '../changes/change.js';
import { Facts, Section } from '../parts/layout.js';
import { Empty, Loaded, Paged } from '../parts/loaded.js';
import { Timestamp } from '../parts/time.js';
import { Fields } from './fields.js';
import { titleOf } from './naming.js';
import { useOpenRecord, type RecordAddress } from './record-link.js';

export function RecordDrawer() {
  const { address, close } = useOpenRecord();
  return (
    <Drawer opened={Boolean(address)} onClose={close} title={address && `${address.id} / ${address.model}`}>
      {address && <RecordDetail {...address} />}
    </Drawer>
  );
}

function RecordDetail({ id, model, recordId }: RecordAddress) {
  const record = useApi<StoredRecord>(path`/v1/integrations/${id}/records/${model}/${recordId}`);
  const timeline = usePages<HistoryEntry>('/v1/history', {
    integration_id: id,
    model,
    record_id: recordId,
    page_size: 10,
  });
  return (
    <Stack>
      <Loaded query={record}>
        {({ data, changed_at, deleted_at }) => (
          <>
            <Title className="value">{titleOf(data) ?? recordId}</Title>
            <Facts
              facts={{
                Id: <span className="mono">{recordId}</span>,
                'Last written': <Timestamp at={changed_at} />,
                Deleted: deleted_at && <Timestamp at={deleted_at} />,
              }}
            />
          </>
        )}
      </Loaded>
      <Section title="Timeline">
        <Paged
          pages={timeline}
          empty={
            <Empty
              title="No changes on record"
              hint="It has not changed since the first load, or not within the retention period."
            />
          }
        >
          {(entries) => <Changes entries={entries} scope="record" />}
        </Paged>
      </Section>
      {record.data && (
        <Section title={record.data.deleted_at ? 'Last values' : 'Current values'}>
          <Box className="panel" p="md">
            <Fields data={record.data.data} />
          </Box>
        </Section>
      )}
    </Stack>
  );
}
