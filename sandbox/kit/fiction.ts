/** Made-up people, jobs and places for seeded records. */

export const FIRST_NAMES =
  'Amara Bruno Chloé Dmitri Elif Farid Greta Hiro Inès Jonas Kavya Łukasz Maya Noor Oscar Priya'.split(' ');

export const LAST_NAMES =
  "Adeyemi Bergström Castillo Dubois Eriksen Fontaine Haddad Ito Kowalski Müller Nair O'Brien Rossi".split(
    ' ',
  );

export const JOB_TITLES = [
  'Backend Engineer',
  'Product Designer',
  'Account Executive',
  'Data Analyst',
  'Support Specialist',
  'Site Reliability Engineer',
  'Financial Controller',
  'Product Manager',
];

export const DEPARTMENTS = ['Engineering', 'Design', 'Sales', 'Finance', 'Customer Success'];

export const PLACES = [
  { city: 'Berlin', state: 'Berlin', country: 'DE', zip_code: '10115' },
  { city: 'Lisbon', state: 'Lisboa', country: 'PT', zip_code: '1100-148' },
  { city: 'Austin', state: 'TX', country: 'US', zip_code: '78701' },
  { city: 'Toronto', state: 'ON', country: 'CA', zip_code: 'M5H 2N2' },
];

/** Lower-case ASCII words joined by `separator`. */
export function slug(text: string, separator = '-'): string {
  const ascii = text
    .replace('Ł', 'L')
    .normalize('NFD')
    .replace(/[^\w ]/g, '');
  return ascii.toLowerCase().replaceAll(' ', separator);
}
