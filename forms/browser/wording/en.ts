import type { Wording } from './wording.js';

export const english: Wording = {
  offline: [
    '(job|position|posting|role|vacancy|opening|opportunity|listing|offer)( \\w+){0,6} (no longer (available|open|active|exists?|accepting|online)|(has )?expired|(has been|was|is( now)?) (filled|closed|removed))',
    'no longer accepting applications|applications (are|have) (now )?closed',
    '((job|position|posting|role|vacancy|opening|opportunity|listing|offer)|page) (was )?not found',
  ],
  confirmed: [
    'thank(s| you)( \\w+){0,4} for (applying|(submitting )?your application)',
    'application( \\w+){0,8}? (has been|was|is)( now)?( successfully)? (received|submitted|sent)',
    'application (successfully )?(received|submitted|sent)|(received|submitted) your application|successfully (applied|submitted)',
  ],
  thanked:
    'thank you|thanks|(message|form|submission) (has been|was) (successfully )?(sent|submitted|received)|we (ll|will) be in touch',
  thanksPath: 'thank|confirmation|success',
  refused: [
    '(not|couldn t|wasn t|hasn t|cannot)( be| been)? (submitted|sent|saved|processed|accepted)|already applied',
    '(unable to|failed to|could not|couldn t) (submit|send|save|process)',
  ],
  invalid:
    'is (required|missing)|invalid|not (a )?valid|can t be blank|too (large|big|long)|please (correct|fix|fill|complete|enter|select)',
  broke: 'errors?|went wrong|failed|a problem|try again',
  unfinished: [
    '(confirm|verify) your (e ?mail|application)|(verification|security) code|almost (done|there)|not (yet )?complete',
    'draft( has been| was| is)? saved|saved (as (a )?draft|for later)',
  ],
  asksToLogIn: '(sign|log) ?in (to|is required)|login required|create an account to',
  supposes: 'if|once|until|when|after|before|should|will be',
  denies: 'not|no|\\w+n t|cannot',
};
