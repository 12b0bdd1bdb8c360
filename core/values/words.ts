/** Letters and digits only, without accents: `E-Mail`, `e_mail` and `eMail` are one. */
export function essenceOf(text: string): string {
  return text
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
}

const YES = 'yes, y, true, 1, x, ja, oui, si';
const NO = 'no, n, false, 0, nein, non';

/** What files write for the unified enums' words, besides those words. A field takes only its own. */
const SYNONYMS: Record<string, string> = {
  ACTIVE: `${YES}, a, employed, current, enabled, aktiv, actif, activo`,
  INACTIVE: `${NO}, i, t, terminated, former, left, leaver, resigned, retired, disabled, deactivated, suspended, inaktiv, ausgeschieden, inactif`,
  LEAVE: 'on leave, leave of absence, loa, parental leave, maternity leave, sabbatical, elternzeit',
  PENDING: 'onboarding, pre-hire, future, not started',
  FULL_TIME: 'ft, full, full-time employee, vollzeit, temps plein',
  PART_TIME: 'pt, part, part-time employee, teilzeit, temps partiel',
  CONTRACT: 'contractor, contingent worker, fixed term, temporary, temp, befristet',
  INTERNSHIP: 'intern, praktikum, praktikant, stagiaire',
  FREELANCE: 'freelancer, self-employed, freiberuflich',
  WORKING_STUDENT: 'werkstudent',
  APPRENTICESHIP: 'apprentice, ausbildung, azubi',
  TRAINING: 'trainee',
  MALE: 'm, man, männlich, homme',
  FEMALE: 'f, w, woman, weiblich, femme',
  NON_BINARY: 'nb, d, diverse, divers',
  NOT_SPECIFIED: 'prefer not to say, undisclosed, unspecified, not declared, unknown',
  OPEN: 'published, active, live',
  CLOSED: 'filled, inactive, expired, cancelled',
  REMOTE: `${YES}, fully remote, fully, telecommute`,
  HYBRID: 'hybrid remote',
  TEMPORARY: 'temporarily remote, covid-19',
  ON_SITE: 'office, in office, in person, vor ort, none',
  HOUR: 'hourly, per hour, hr',
  DAY: 'daily, per day',
  WEEK: 'weekly, per week',
  TWO_WEEKS: 'biweekly, fortnightly',
  HALF_MONTH: 'semimonthly',
  MONTH: 'monthly, per month, monatlich',
  QUARTER: 'quarterly',
  YEAR: 'yearly, annual, annually, per year, per annum, jährlich',
  YES,
  NO,
};
const SPELLINGS = new Map(
  Object.entries(SYNONYMS).map(([word, others]) => [word, others.split(', ').map(essenceOf)]),
);

/** Statuses come with their reasons, as in "Voluntarily Terminated" and "Active - Paid Leave". The first that fits counts. */
const PHRASES: [word: string, RegExp][] = [
  ['LEAVE', /^(?!.*\b(terminated|resigned)\b).*\b(leave|loa|furlough(ed)?)\b/i],
  [
    'INACTIVE',
    /\b(terminated|termination|termed|resigned|retired|dismissed|deceased|separated|laid off|inactive)\b/i,
  ],
  ['ACTIVE', /^active\b/i],
];
const HEDGE = /\b(not|non|no|never|pending|future|to be|notice|from|rehired?)\b/i;

/** The one of `words` that a cell means. */
export function wordFor(cell: string, words: readonly string[]): string | undefined {
  const essence = essenceOf(cell);
  return (
    words.find((word) => word.replaceAll('_', '').toLowerCase() === essence) ??
    words.find((word) => SPELLINGS.get(word)?.includes(essence)) ??
    phraseFor(cell.replaceAll('_', ' '), words)
  );
}

function phraseFor(text: string, words: readonly string[]): string | undefined {
  const [word = ''] = PHRASES.find(([, pattern]) => pattern.test(text)) ?? [];
  return words.includes(word) && !HEDGE.test(text) ? word : undefined;
}

/** Yes or no, in the usual spellings. */
export function readFlag(cell: string): boolean | undefined {
  const word = wordFor(cell, ['YES', 'NO']);
  return word === undefined ? undefined : word === 'YES';
}
