/** What career sites say about a posting or an application, in English, German, French and Spanish. */
import { fold, mentions } from '../../core/forms/words.js';

const JOB = '(job|position|posting|role|vacancy|opening|opportunity|listing|offer)';

export const OFFLINE = mentions(
  `${JOB}( \\w+){0,6} (no longer (available|open|active|exists?|accepting|online)|(has )?expired|(has been|was|is( now)?) (filled|closed|removed))`,
  `no longer accepting applications|applications (are|have) (now )?closed|(${JOB}|page) (was )?not found`,
  '(stelle|position|anzeige|ausschreibung)\\w*( \\w+){0,4} (nicht mehr (verfugbar|aktiv|online|ausgeschrieben)|bereits (besetzt|vergeben)|abgelaufen)',
  '(offre|poste|annonce)( \\w+){0,4} (n est plus (disponible|active|en ligne)|a ete pourvue?|a expire)',
  '(oferta|vacante|puesto)( \\w+){0,4} (ya no esta (disponible|activa)|ha (caducado|expirado|sido cubiert[ao])|esta cerrada)',
);

export const CONFIRMED = mentions(
  'thank(s| you)( \\w+){0,4} for (applying|(submitting )?your application)',
  'application( \\w+){0,8}? (has been|was|is)( now)?( successfully)? (received|submitted|sent)',
  'application (successfully )?(received|submitted|sent)|(received|submitted) your application|successfully (applied|submitted)',
  'danke?( \\w+){0,3} fur (ihre|deine) bewerbung|bewerbung( \\w+){0,6} (eingegangen|erhalten|ubermittelt|(ab)?gesendet|versendet|eingereicht)',
  'merci( \\w+){0,3} (pour votre candidature|d avoir postule)|candidature( a)?( bien)?( ete)? (envoyee|recue|transmise|enregistree)|recu votre candidature',
  'gracias por (postular\\w*|aplicar|(tu|su) (candidatura|solicitud|postulacion))|(candidatura|solicitud|postulacion)( \\w+){0,3} (enviada|recibida)|recibido (tu|su) (candidatura|solicitud|postulacion)',
);

/** Counts only once the form has gone or been emptied. */
export const THANKED = mentions(
  'thank you|thanks|(message|form|submission) (has been|was) (successfully )?(sent|submitted|received)|we (ll|will) be in touch',
  'vielen dank|danke|erfolgreich (gesendet|versendet|ubermittelt)|merci|gracias|bedankt|grazie|obrigad[oa]',
);

/** The site says that it has not taken the application. */
export const REFUSED = mentions(
  '(not|couldn t|wasn t|hasn t|cannot)( be| been)? (submitted|sent|saved|processed|accepted)|already applied',
  '(unable to|failed to|could not|couldn t) (submit|send|save|process)',
  'nicht (erfolgreich )?((ab)?gesendet|ubermittelt|gespeichert|verarbeitet)|bereits beworben',
  'pas (pu )?(ete |etre )?(envoyee?|transmise|enregistree)|deja postule',
  'no (se )?(ha |pudo )?(podido |sido |fue )?(enviar|enviad[ao]|procesar)',
);

/** The site objects to an answer. */
export const INVALID = mentions(
  'is (required|missing)|invalid|not (a )?valid|can t be blank|too (large|big|long)|please (correct|fix|fill|complete|enter|select)',
  'ungultig\\w*|ist (ein pflichtfeld|erforderlich)|invalide|(est|champ) (obligatoire|requis)|no (es )?valid[oa]|(es|campo) obligatorio',
);

/** Something broke, which leaves open whether the application was stored first. */
export const BROKE = mentions(
  'errors?|went wrong|failed|a problem|try again|fehler\\w*|fehlgeschlagen|erreur|echec|reessayer|intentalo de nuevo',
);

/** The application waits for something that only the candidate can do. */
export const UNFINISHED = mentions(
  '(confirm|verify) your (e ?mail|application)|(verification|security) code|almost (done|there)|not (yet )?complete',
  'bestatigen sie ihre|bestatige deine|confirme[rz] votre (adresse|e ?mail|candidature)|confirma tu (correo|candidatura)',
);

export const ASKS_TO_LOG_IN = mentions(
  '(sign|log) ?in (to|is required)|login required|create an account to|melden sie sich an|connectez vous|inicia sesion',
);

/** "Open until the position is filled" and "once your application is submitted" state no fact. */
const SUPPOSES = mentions(
  'if|once|until|when|after|before|should|will be|wenn|falls|sobald|bis|nachdem|si|une fois|lorsque|cuando|una vez|hasta',
);

const DENIES = mentions('not|no|\\w+n t|cannot|nicht|keine?|pas');

/** The words that match, in the first sentence that states them as a fact. */
export function findPhrase(lines: readonly string[], phrase: RegExp): string | undefined {
  const isPraise = phrase === CONFIRMED || phrase === THANKED;
  for (const sentence of lines.flatMap((line) => line.split(/(?<=[.!?])\s+/)).map(fold)) {
    const match = phrase.exec(sentence);
    const upToMatch = match ? sentence.slice(0, match.index + match[0].length) : '';
    if (match && !SUPPOSES.test(upToMatch) && !(isPraise && DENIES.test(upToMatch))) return match[0];
  }
  return undefined;
}
