import { mentions } from '../../../core/forms/words.js';
import { german } from './de.js';
import { english } from './en.js';
import { spanish } from './es.js';
import { french } from './fr.js';
import { italian } from './it.js';
import { dutch } from './nl.js';
import { polish } from './pl.js';
import { portuguese } from './pt.js';
import type { Wording } from './wording.js';

export type Patterns = Record<keyof Wording, RegExp>;

const compile = (wording: Wording) =>
  Object.fromEntries(
    Object.entries(wording).map(([term, words]: [string, string | string[]]) => [
      term,
      mentions(...[words].flat()),
    ]),
  ) as Patterns;

export const LANGUAGES = [english, german, french, spanish, italian, dutch, portuguese, polish].map(compile);
