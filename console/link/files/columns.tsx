import { Checkbox, NativeSelect, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import { useState } from 'react';
import type { ColumnMapping } from '../../../core/unified/columns/mapping.js';
import type { ShownField } from '../../../server/connect-links/files/columns.js';
import type { FilePreview } from '../../../server/connect-links/files/preview.js';
import { useWords } from '../messages/words.js';

interface Props {
  preview: FilePreview;
  mapping: ColumnMapping;
  onChange: (mapping: ColumnMapping) => void;
}

/** Each field with its column, and what that makes of the first rows. */
export function Columns({ preview: { columns, fields, alsoStored }, mapping, onChange }: Props) {
  const { t, field: nameOf, word, language } = useWords();
  const chosen = mapping.fields ?? {};
  const [showsAll, setShowsAll] = useState(false);
  // A field stays in view after its column is taken away.
  const [touched, setTouched] = useState(['employee_number', 'job_code']);
  const shown = fields.filter(
    ({ field, isStored }) => field in chosen || (isStored && (showsAll || touched.includes(field))),
  );
  const has = (kind: ShownField['kind']) => shown.some((one) => one.kind === kind && one.field in chosen);

  function choose(field: string, column: string) {
    setTouched([...touched, field]);
    const entries = Object.entries({ ...chosen, [field]: column }).filter(([, some]) => some);
    onChange({ ...mapping, fields: Object.fromEntries(entries) });
  }
  function translate(field: string, cell: string, meaning: string) {
    onChange({
      ...mapping,
      values: { ...mapping.values, [field]: { ...mapping.values?.[field], [cell]: meaning } },
    });
  }
  function sample(value: string, { kind, words }: ShownField): string {
    if (kind === 'date')
      return new Date(value).toLocaleDateString(language, { dateStyle: 'medium', timeZone: 'UTC' });
    if (kind === 'number') return Number(value).toLocaleString(language);
    return kind === 'flag' || words?.includes(value) ? word(value) : value;
  }
  const unknown = { value: '', label: t('columns.unknown') };
  return (
    <Stack component="section" className="panel" p="md" gap="sm">
      <Title order={2}>{t('columns')}</Title>
      <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="sm">
        {shown.map((one) => {
          const { field, isStored, samples, words = [] } = one;
          const column = chosen[field] ?? '';
          const stray = column && !columns.includes(column) ? [column] : [];
          return (
            <Stack key={field} gap={6}>
              <NativeSelect
                label={nameOf(field)}
                description={
                  isStored ? samples.map((value) => sample(value, one)).join(' · ') : t('columns.not_stored')
                }
                inputWrapperOrder={['label', 'input', 'description']}
                data={[{ value: '', label: t('columns.none') }, ...columns, ...stray]}
                value={column}
                onChange={({ target }) => choose(field, target.value)}
              />
              {one.unknown.map((cell) => (
                <NativeSelect
                  key={cell}
                  label={t('columns.means', { cell })}
                  data={[unknown, ...words.map((value) => ({ value, label: word(value) }))]}
                  value={mapping.values?.[field]?.[cell] ?? ''}
                  onChange={({ target }) => translate(field, cell, target.value)}
                />
              ))}
            </Stack>
          );
        })}
        {has('date') && (
          <NativeSelect
            label={t('columns.dates')}
            data={[
              unknown,
              { value: 'DMY', label: t('columns.DMY') },
              { value: 'MDY', label: t('columns.MDY') },
            ]}
            value={mapping.date_order ?? ''}
            onChange={({ target }) =>
              onChange({ ...mapping, date_order: (target.value || undefined) as ColumnMapping['date_order'] })
            }
          />
        )}
        {has('number') && (
          <NativeSelect
            label={t('columns.decimals')}
            data={[
              unknown,
              { value: '.', label: t('columns.point') },
              { value: ',', label: t('columns.comma') },
            ]}
            value={mapping.decimal_mark ?? ''}
            onChange={({ target }) =>
              onChange({
                ...mapping,
                decimal_mark: (target.value || undefined) as ColumnMapping['decimal_mark'],
              })
            }
          />
        )}
      </SimpleGrid>
      <Checkbox
        size="sm"
        label={t('columns.all')}
        checked={showsAll}
        onChange={({ target }) => setShowsAll(target.checked)}
      />
      {alsoStored.length > 0 && <Text>{t('columns.also', { columns: alsoStored })}</Text>}
    </Stack>
  );
}
