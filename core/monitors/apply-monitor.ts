import { versionsOf, type Difference } from '../changes/difference.js';
import { valuesAt } from '../changes/field-paths.js';
import type { JsonObject } from '../json.js';
import { columnOf, type Column } from './column.js';
import type { Condition, Monitor } from './monitor.js';
import { leavesOf, OPERATORS } from './operators.js';
import { isWatched } from './watched-fields.js';

export interface MonitorContext {
  now: Date | number;
  /** More records of the same kind. Their values help to tell how a field spells dates and numbers. */
  records?: readonly JsonObject[];
  /** After this long, regular expressions are no longer tested. Default: 3 s, which keeps a worker responsive. */
  patternTimeMs?: number;
}

type RecordTest = (record: JsonObject, model: string) => boolean;

/** The differences that a monitor lets through, whole and in order. No monitor lets all through. */
export function applyMonitor<D extends Difference>(
  monitor: Monitor | null | undefined,
  differences: readonly D[],
  { now, records = [], patternTimeMs = 3000 }: MonitorContext,
): { differences: D[]; warnings: string[] } {
  if (!monitor) return { differences: [...differences], warnings: [] };
  const warnings = new Set<string>();
  const deadline = Date.now() + patternTimeMs;
  const columns = new Map<string, Column>();

  function columnFor(model: string, field: string): Column {
    const values = () => {
      const versions = differences.filter((other) => other.model === model).flatMap(versionsOf);
      return leavesOf(valuesAt([...versions, ...records], field));
    };
    const key = `${model} ${field}`;
    const column = columns.get(key) ?? columnOf(field, values, monitor ?? {}, warnings, deadline);
    columns.set(key, column);
    return column;
  }

  function compile({ type, field, operator, value }: Condition): RecordTest {
    const test = OPERATORS[operator].compile(value ?? '', Number(now));
    return (record, model) => {
      const paths = type === 'ANY' || !field ? Object.keys(record) : [field];
      return paths.some((path) => test(valuesAt(record, path), columnFor(model, path)));
    };
  }

  const tests = monitor.conditions?.conditions.map(compile) ?? [];
  const kept = differences.filter((difference) => {
    if (monitor.change_types && !monitor.change_types.includes(difference.type)) return false;
    if (monitor.fields && !monitor.fields.some((field) => isWatched(field, difference))) return false;
    // Retention leaves a removal no fields to test. Its reader may hold the record, so it passes.
    const isErased = difference.type === 'removed' && difference.fields.length === 0;
    if (tests.length === 0 || isErased) return true;
    const [, latest] = versionsOf(difference);
    const holds = (test: RecordTest) => test(latest, difference.model);
    return monitor.conditions?.logicalOperator === 'OR' ? tests.some(holds) : tests.every(holds);
  });
  return { differences: kept, warnings: [...warnings] };
}
