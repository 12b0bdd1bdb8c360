const TYPES: Record<string, string> = {
  fulltime: 'FULL_TIME',
  parttime: 'PART_TIME',
  contract: 'CONTRACT',
  contractor: 'CONTRACT',
  intern: 'INTERNSHIP',
  internship: 'INTERNSHIP',
};

/** The unified word for an employment type, which customers often name themselves. Otherwise theirs. */
export function employmentType(name: string | null | undefined): string | null {
  const key = name?.toLowerCase().replace(/[^a-z]/g, '') ?? '';
  return (Object.hasOwn(TYPES, key) ? TYPES[key] : name) ?? null;
}
