import { Group, NativeSelect } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ColumnMapping } from '../../core/unified/columns/mapping.js';
import type { MappingPreview } from '../../server/routes/mappings.js';
import { path, request, RequestError } from '../api/request.js';
import { Form } from '../parts/actions.js';
import { Loaded } from '../parts/loaded.js';
import { MappedFields } from './mapped-fields.js';

const LISTS = [
  { value: 'hris_employees', label: 'Employees' },
  { value: 'ats_jobs', label: 'Jobs' },
  { value: 'lms_users', label: 'LMS users' },
];
const SPELLINGS = [
  ['date_order', '03/04/2025 is', { MDY: 'March 4', DMY: '3 April' }],
  ['decimal_mark', 'Decimals follow', { '.': 'a point', ',': 'a comma' }],
] as const;

interface Props {
  id: string;
  /** Changes when the rows may have. */
  version: unknown;
  submit: string;
  onEdit?: () => void;
  onSave: (mapping: ColumnMapping) => Promise<string | void>;
}

export function MappingEditor({ id, version, submit, onEdit, onSave }: Props) {
  const [draft, keepDraft] = useState<ColumnMapping>();
  function setDraft(mapping: ColumnMapping): void {
    onEdit?.();
    keepDraft(mapping);
  }
  /** After a save or a conflict, the stored mapping is shown. */
  async function save(mapping: ColumnMapping) {
    const outcome = await onSave(mapping).catch((error: unknown) => {
      if (error instanceof RequestError && error.status === 409) keepDraft(undefined);
      throw error;
    });
    keepDraft(undefined);
    return outcome;
  }
  const preview = useQuery({
    queryKey: ['api', 'mapping', id, draft, version],
    queryFn: () =>
      request<MappingPreview>('POST', path`/v1/integrations/${id}/mapping/preview`, { mapping: draft }),
    placeholderData: keepPreviousData,
  });

  function editor({ mapping: completed, ...shown }: MappingPreview) {
    const mapping = draft?.fields ? { ...completed, ...draft } : completed;
    return (
      <Form ofAll submit={submit} run={() => save(mapping)}>
        <Group>
          <NativeSelect
            label="The rows are"
            data={LISTS}
            value={mapping.list}
            onChange={({ target }) => setDraft({ list: target.value as ColumnMapping['list'] })}
          />

          {SPELLINGS.map(([setting, label, options]) => (
            <NativeSelect
              key={setting}
              label={label}
              data={[
                { value: '', label: 'not known' },
                ...Object.entries(options).map(([value, text]) => ({ value, label: text })),
              ]}
              value={mapping[setting] ?? ''}
              onChange={({ target }) => setDraft({ ...mapping, [setting]: target.value || undefined })}
            />
          ))}
        </Group>
        <MappedFields {...shown} mapping={mapping} onChange={setDraft} />
      </Form>
    );
  }
  return <Loaded query={preview}>{editor}</Loaded>;
}
