import { Checkbox } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { KeyPreview } from '../../server/routes/key-preview.js';
import { path, request } from '../api/request.js';
import { Row, Rows } from '../parts/layout.js';
import { Loaded } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { number } from '../parts/words.js';

/** What another key would do. The form around it cannot be sent until its box is ticked. */
export function KeyChange({ id, keys }: { id: string; keys: string[] }) {
  const preview = useQuery({
    queryKey: ['api', 'key', id, keys],
    queryFn: () =>
      request<KeyPreview>('POST', path`/v1/integrations/${id}/key-preview`, { key_fields: keys }),
  });
  return (
    <>
      <Notice
        tone="warn"
        reason={`This changes how the records of every model are told apart: by ${keys.join(' and ') || 'their own ids, or else their content'}.`}
        remedy="A record with a new key is delivered as added. Its old copy is delivered as removed, unless the deletion guard holds it. Records without the key may be left out, and of those that share a key one may be kept."
      />
      <Loaded query={preview}>
        {(models) => (
          <Rows columns={['Model', 'Records', 'Get a new key', 'Lack the key', 'Share a key']}>
            {models.map(({ model, records, sampled, rekeyed, without_key, sharing_key }) => (
              <Row
                key={model}
                cells={[
                  model,
                  number(records),
                  ...[rekeyed, without_key, sharing_key].map(
                    (count) => number(count) + (sampled < records ? ` of the first ${number(sampled)}` : ''),
                  ),
                ]}
              />
            ))}
          </Rows>
        )}
      </Loaded>
      <Checkbox key={keys.join()} required label="Change the key of every model" />
    </>
  );
}
