import type { Wording } from './wording.js';

export const french: Wording = {
  offline:
    '(offre|poste|annonce)( \\w+){0,4} (n est plus (disponible|active|en ligne)|a ete pourvue?|a expire)',
  confirmed: [
    'merci( \\w+){0,3} (pour votre candidature|d avoir postule)',
    'candidature( a)?( bien)?( ete)? (envoyee|recue|transmise|enregistree)|recu votre candidature',
  ],
  thanked: 'merci',
  thanksPath: 'merci',
  refused: 'pas (pu )?(ete |etre )?(envoyee?|transmise|enregistree)|deja postule',
  invalid: 'invalide|(est|champ) (obligatoire|requis)',
  broke: 'erreur|echec|reessayer',
  unfinished: 'confirme[rz] votre (adresse|e ?mail|candidature)|brouillon( a ete)? enregistre',
  asksToLogIn: 'connectez vous',
  supposes: 'si|une fois|lorsque',
  denies: 'pas',
};
