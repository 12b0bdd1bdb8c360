import { humanize } from '../parts/words.js';

/** `work_location.name` becomes "Work location name". */
export const fieldInWords = (path: string) => humanize(path.replaceAll('.', ' '));

/** `hris_employees` becomes "Employees". */
export const listInWords = (list: string) => humanize(list.replace(/^(hris|ats|lms)_/, ''));

export const inWords = (names: string[]) => names.map((name) => fieldInWords(name).toLowerCase()).join(', ');
