import { Checkbox, NativeSelect, Text } from '@mantine/core';
import { useState } from 'react';
import type { ColumnMapping } from '../../core/unified/columns/mapping.js';
import type { MappingPreview } from '../../server/routes/mappings.js';
import { textOf } from '../api/json.js';
import { Row, Rows } from '../parts/layout.js';

type Props = MappingPreview & { onChange: (mapping: ColumnMapping) => void };
type Cell = MappingPreview['samples'][number]['cells'][string];

/** Each unified field with its column, beside what that makes of a few rows. */
export function MappedFields({ mapping, columns, fields, samples, onChange }: Props) {
  const chosen = mapping.fields ?? {};
  const [showsAll, setShowsAll] = useState(false);
  // A field stays in view after its column is taken away.
  const [touched, setTouched] = useState<string[]>([]);
  const names = [...new Set([...fields.map(({ field }) => field), ...Object.keys(chosen)])].filter(
    (field) => showsAll || field in chosen || touched.includes(field),
  );
  const unused = columns.filter((column) => !Object.values(chosen).includes(column));
  function choose(field: string, column: string) {
    setTouched([...touched, field]);
    const entries = Object.entries({ ...chosen, [field]: column }).filter(([, some]) => some);
    onChange({ ...mapping, fields: Object.fromEntries(entries) });
  }
  function translate(field: string, cell: string, word: string) {
    onChange({
      ...mapping,
      values: { ...mapping.values, [field]: { ...mapping.values?.[field], [cell]: word } },
    });
  }
  return (
    <>
      <Checkbox
        label="Show the fields that no column fills"
        description={unused.length > 0 && `Columns that fill no field: ${unused.join(', ')}`}
        checked={showsAll}
        onChange={({ target }) => setShowsAll(target.checked)}
      />
      <Rows
        columns={[
          'Field',
          'Column',
          ...samples.map(({ id }, at) => (id.startsWith('row_') ? `Sample ${at + 1}` : id)),
        ]}
      >
        {names.map((field) => (
          <Row
            key={field}
            cells={[
              <code>{field}</code>,
              <NativeSelect
                aria-label={`Column for ${field}`}
                data={[...new Set(['', ...columns, chosen[field] ?? ''])]}
                value={chosen[field] ?? ''}
                onChange={({ target }) => choose(field, target.value)}
              />,
              ...samples.map(({ cells }) => (
                <Sample
                  cell={cells[field]}
                  words={fields.find((known) => known.field === field)?.words}
                  onTranslate={(cell, word) => translate(field, cell, word)}
                />
              )),
            ]}
          />
        ))}
      </Rows>
    </>
  );
}

function Sample({
  cell,
  words,
  onTranslate,
}: {
  cell?: Cell;
  words?: string[];
  onTranslate: (cell: string, word: string) => void;
}) {
  if (!cell) return null;
  const written = textOf(cell.cell);
  if (!cell.fault)
    return (
      <Text size="sm" lineClamp={2} title={written}>
        {cell.value === null ? '' : textOf(cell.value).replace('T00:00:00.000Z', '')}
      </Text>
    );
  return words ? (
    <NativeSelect
      label={`"${written}" means`}
      error
      data={['', ...words]}
      value=""
      onChange={({ target }) => onTranslate(written, target.value)}
    />
  ) : (
    <Text size="sm" c="red">
      "{written}" {cell.fault.split('. ')[0]}.
    </Text>
  );
}
