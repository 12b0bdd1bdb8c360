/** A provider's fields as a select's options. The one that is mapped stays, even if it is no longer listed. */
export function fieldOptions(fields: { key: string; label: string | null }[], mapped?: string | null) {
  const options = fields.map(({ key, label }) => ({ value: key, label: label ?? key }));
  const isListed = !mapped || fields.some(({ key }) => key === mapped);
  return isListed ? options : [{ value: mapped, label: mapped }, ...options];
}
