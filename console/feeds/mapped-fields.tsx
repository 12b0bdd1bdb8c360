import { NativeSelect, Text } from '@mantine/core';
import type { ColumnMapping } from '../../core/unified/columns/mapping.js';
import type { MappingPreview } from '../../server/routes/mappings.js';
import { textOf } from '../api/json.js';
import { Row, Rows } from '../parts/layout.js';

type Props = MappingPreview & { onChange: (mapping: ColumnMapping) => void };
type Cell = MappingPreview['samples'][number]['cells'][string];

/** Each unified field with its column, beside what that makes of a few rows. */
export function MappedFields({ mapping, columns, fields, samples, onChange }: Props) {
  const chosen = mapping.fields ?? {};
  const names = new Set([...fields.map(({ field }) => field), ...Object.keys(chosen)]);
  function choose(field: string, column: string) {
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
    <Rows
      columns={[
        'Field',
        'Column',
        ...samples.map(({ id }, at) => (id.startsWith('row_') ? `Sample ${at + 1}` : id)),
      ]}
    >
      {[...names].map((field) => (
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
      "{written}" {cell.fault}.
    </Text>
  );
}
