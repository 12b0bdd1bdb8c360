import { german } from './de.js';
import { english } from './en.js';
import { spanish } from './es.js';
import { french } from './fr.js';
import { italian } from './it.js';
import { dutch } from './nl.js';
import { polish } from './pl.js';
import { portuguese } from './pt.js';

export type { Wording } from './wording.js';

export const WORDINGS = [english, german, french, spanish, italian, dutch, portuguese, polish];
