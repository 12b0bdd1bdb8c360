/** A page ends with the item that takes it past this, however many were asked for. 25 changes always fit. */
export const PAGE_BYTES = 8 * 2 ** 20;

/** Set on the last row of a page that was ended by its size. More rows may follow it. */
export interface PageRow {
  fillsPage?: boolean;
}

/** Ends a query's rows at `PAGE_BYTES` in Postgres, so that the rest never reach this process. `size` is SQL. */
export function withinPageBytes(sql: string, size: string): string {
  return `(select *, bytes_through >= ${PAGE_BYTES} as "fillsPage" from (
    select *, ${size} as bytes, sum(${size}) over (rows unbounded preceding) as bytes_through from (${sql}) as wanted) as sized
    where bytes_through - bytes < ${PAGE_BYTES}) as page`;
}
