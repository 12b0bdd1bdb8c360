import type { Difference } from '../changes/difference.js';
import { valuesAt } from '../changes/field-paths.js';
import type { JsonObject } from '../json.js';
import { columnOf, type Column } from './column.js';
import type { Condition, Monitor } from './monitor.js';
import { leavesOf, OPERATORS } from './operators.js';
import { isWatched, versionsOf } from './watched-fields.js';

export interface MonitorContext {
  now: Date | number;
  /** More records of the same kind. Their values help to tell how a field spells dates and numbers. */
  records?: readonly JsonObject[];
}

/** The differences that a monitor lets through, whole and in order. No monitor lets all through. */
export function applyMonitor<D extends Difference>(
  monitor: Monitor | null | undefined,
  differences: readonly D[],
  { now, records = [] }: MonitorContext,
): { differences: D[]; warnings: string[] } {
  if (!monitor) return { differences: [...differences], warnings: [] };
  const warnings = new Set<string>();
  const columns = new Map<string, Column>();

  const columnFor = (model: string, field: string): Column => {
    const key = JSON.stringify([model, field]);
    const values = () => {
      const versions = differences.filter((other) => other.model === model).flatMap(versionsOf);
      return leavesOf(valuesAt([...versions, ...records], field));
    };
    if (!columns.has(key)) columns.set(key, columnOf(field, values, monitor, warnings));
    return columns.get(key)!;
  };

  const compile = ({ type, field, operator, value }: Condition) => {
    const test = OPERATORS[operator].compile(value ?? '', Number(now));
    return (model: string, record: JsonObject) =>
      (type === 'ANY' ? Object.keys(record) : [field!]).some((path) =>
        test(valuesAt(record, path), columnFor(model, path)),
      );
  };
  const conditions = monitor.conditions?.conditions.map(compile) ?? [];
  const combine = monitor.conditions?.logicalOperator === 'OR' ? 'some' : 'every';

  const kept = differences.filter((difference) => {
    if (monitor.change_types && !monitor.change_types.includes(difference.type)) return false;
    if (monitor.fields && !monitor.fields.some((field) => isWatched(field, difference))) return false;
    const [, latest] = versionsOf(difference);
    return conditions[combine]((holds) => holds(difference.model, latest));
  });
  return { differences: kept, warnings: [...warnings] };
}
