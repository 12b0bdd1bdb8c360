import type { Language } from './language.js';

export const french: Language = {
  code: 'fr',
  keys: {
    FIRST_NAME: 'prenoms?( s)?',
    LAST_NAME: 'nom de famille',
    FULL_NAME: 'nom|nom complet|nom (et )?prenom|prenom (et )?nom',
    EMAIL: [
      'courriel|adresse (e ?mail|mail|electronique|courriel)',
      'confirm(e[rz]|ation)( de)?( l)?( adresse)? (e ?mail|courriel)|adresse de messagerie|mel',
    ],
    PHONE_COUNTRY_CODE: 'indicatif( du)?( pays| telephonique)?',
    PHONE_NUMBER_TYPE: 'type de telephone',
    FULL_PHONE_NUMBER: [
      '(numero de )?(telephone( portable| mobile)?|portable)( avec indicatif)?',
      '(n|no|numero)( de)? (telephone|tel|mobile|portable)|tel (portable|mobile)|telephone prive',
    ],
    RESUME: 'cv ou resume',
    GENDER: 'genre|sexe|a quel genre vous identifiez vous',
    BIRTH_DATE: 'date de naissance|ne e le|nee? le',
    EXPECTED_START_DATE: [
      'date (de disponibilite|de debut souhaitee|d entree( en fonction)?( possible)?)|disponible a partir d[eu]',
      '(a partir de |des )?quand ((etes|seriez) vous disponible|(pouvez|pourriez) vous commencer)',
      'disponible des( le)?',
    ],
    RESIDENCE_TYPE: 'type d adresse',
    RESIDENCE_COUNTRY: 'pays( de residence)?|dans quel pays (habitez|residez|vivez) vous( actuellement)?',
    RESIDENCE_CITY: [
      'ville( de residence)?|localite|dans quelle ville (habitez|residez|vivez) vous( actuellement)?',
      'commune( de residence)?',
    ],
    RESIDENCE_STATE: 'canton',
    RESIDENCE_ZIP_CODE: 'code postal|npa|cp',
    RESIDENCE_HOUSE_NUMBER: 'numero de rue',
    RESIDENCE_STREET_NAME: 'rue',
    RESIDENCE_LINE_1: 'adresse( ligne)? 1|rue (et )?(numero|no?)',
    RESIDENCE_LINE_2: 'adresse( ligne)? 2|complement d adresse',
    RESIDENCE_FULL_STRING: [
      'adresse( postale)?( complete)?',
      'lieu (de residence|de domicile|d habitation)|localisation',
    ],
  },
  asks: {
    BIRTH_DATE: 'date de naissance|quand etes vous nee?',
    EXPECTED_START_DATE:
      '(quand|quelle date)( \\w+){1,6} (commencer|debuter|demarrer|nous rejoindre)|(partir de|des) (quand|quelle date)( \\w+){1,3} disponibles?|date (de disponibilite|d entree en (fonction|service)|de (debut|demarrage) (possible|souhaitee|envisagee))',
    RESIDENCE_CITY:
      '(ville|commune|localite)( ou| dans laquelle)?( vous| tu)? (habite[zs]|reside[zs]|vivez|vis)|ville de residence',
    RESIDENCE_COUNTRY:
      'pays( ou| dans lequel)?( vous| tu)? (habite[zs]|reside[zs]|vivez|vis)|pays de residence',
    RESIDENCE_FULL_STRING: '^ou (habite[zs]|reside[zs]|vivez|vis) (vous|tu)|votre adresse postale',
    RESIDENCE_ZIP_CODE: '(votre|ton) code postal',
    EMAIL:
      '(votre|ton) (adresse )?(e ?mail|courriel)|(e ?mail|courriel)( \\w+){1,5} (joindre|contacter|ecrire)',
    FULL_PHONE_NUMBER:
      '(votre|ton) numero de (telephone|portable)|(numero|telephone)( \\w+){1,5} (joindre|appeler|contacter)',
    FULL_NAME: '(votre|ton) nom complet',
  },
  options: {
    MALE: 'homme|masculin',
    FEMALE: 'femme|feminin',
    NON_BINARY: 'non binaire',
    NOT_SPECIFIED: 'ne (souhaite |prefere )?pas (repondre|preciser)|non precise',
    MOBILE: 'portable',
    LANDLINE: 'fixe',
    HOME: 'domicile',
    WORK: 'travail',
    MAILING: 'postale',
    SOURCE_OTHER: 'autres?',
    SOURCE_OTHER_JOB_BOARD: '(autre )?site d emploi',
  },
  names: {
    currency: 'devise',
    period: 'période',
    diallingCode: 'indicatif',
    date: 'date',
    day: 'jour',
    month: 'mois',
    year: 'année',
  },
  words: {
    filler: [
      'quel(le)? est|(merci d |merci de |veuillez )?(entre[rz]|indique[rz]|saisi(r|ssez)|renseigne[rz])|votre|ton|ta|une?',
      'actuel(le)?|telecharge[rz]|importer|joindre|joignez|depose[rz]|ajoute[rz]|facultatif|obligatoire',
    ],
    otherPerson:
      'urgence|referente?s?|parrain\\w*|conjointe?|enfants?|pere|mere|tuteur|personne (de|a) contact\\w*',
    organisation:
      'entreprise|societe|employeur|ecole|formation|experiences? professionnelles?|(dernier|ancien|precedent) (emploi|poste)|(emploi|poste) precedent',
    qualified: [
      'de naissance|nationalite|souhaitee?|supplementaires?|lettre|civilite',
      'differente?|de travail|precedente?|jeune fille',
    ],
    nameOrLastName: 'nom',
    number: 'n|numero',
    resume: 'cv',
    dossier: 'dossier( de candidature| complet)?',
    coverLetter: 'lettre de (motivation|presentation)',
    talentPool: [
      'vivier|(futures?|autres) (opportunites|offres)|(opportunites|offres)( d emploi)? futures',
      'cvtheque|base de (candidats|talents)|(futurs?|autres?|prochains?) (postes?|recrutements?)|(postes?|recrutements?) (futurs?|similaires?|a venir)|(conserv|gard|recontact)\\w+( \\w+){0,12} (si|lorsqu|quand) une? (poste|offre)',
      'conserv\\w+( \\w+){0,5} (apres|au dela d[eu])( l[ae])? (fin|processus|recrutement)',
    ],
    terms: [
      'conditions (generales|d utilisation)|confidentialite|(traitement|protection) (de [mv](es|os)|des) donnees',
      'rgpd|donnees( \\w+){0,3} (traitees|utilisees)|vie privee|mentions legales|cgu',
    ],
    marketing: 'publicite|alertes? emploi',
    asksForSource: 'comment (nous )?avez vous (connu|entendu|trouve)\\w*',
    oftenSpecial: 'autres?',
    salaryOrYears: 'salaire|annees',

    own: 'de (residence|domicile|contact)|personnel(le)?|principale?|identifiant',
    whereabouts: 'lieu|localisation|ou',
    alternative: 'ou',
    joins: 'et|du|de',
    remark: 'comme|tel(le)? qu\\w*|selon|avec|sans|y compris|par exemple|ex|au format|afin|nous',
    openQuestion: 'pourquoi|decri\\w+|expliqu\\w+|combien|^(avez|etes|est ce|si)',
    bareStart: 'date (de debut|d entree|de demarrage)|disponibilites?|entree en (fonction|service)',
    end: 'date de (fin|sortie)|fin',
    notAStart: 'entretiens?|dernier|precedent|etudes|heure',
    attachments: 'pieces? jointes?|fichiers?|annexes?',
    wish: 'souhaite|veux|desire',
    clause: 'et|mais|que|qui',
    standard: 'naissance|telephone|courriel|ville|code postal|commencer',

    day: 'jour|jj',
    month: 'mois',
    year: 'annee|aaaa',
    currency: 'devise|monnaie',
    period: 'periode|heures?|horaire|jours?|semaines?|mois|mensuel(le)?|ans?|annees?|annuel(le)?',

    required: 'obligatoire|requis',
    optional: 'optionnel|facultatif',
    instruction: [
      'joindre|parcourir|telecharger|importer|ou|saisir manuellement|aucun fichier (choisi|selectionne)',
      '(choisir|choisissez|selectionne[rz]|joindre|ajoute[rz]) (un|des|le) fichiers?( ou .*)?|(glisse[rz]|faites glisser) .*|depose[rz] (un|le|vos|des) fichiers? .*',
      'cliquez (ici |ou |pour ).*',
    ],
    howToAnswer:
      '(veuillez |merci de )?(coche[rz]|selectionne[rz]|choisi(r|ssez)) (la|les|une|toutes les) (reponses?|cases?|options?)( (qui|correspondant\\w*|appropriee?s?|ci dessous)\\b.*)?|plusieurs (reponses|choix)( sont)? possibles|une seule reponse( possible)?',
    status:
      '(\\d+|aucun) (fichiers?|documents?) (ajoute|joint|telecharge|selectionne|importe)s?|\\d+ fichiers?|\\d+( sur)?( \\d+)? caracteres( restants)?',
    formatsLead: 'au|en|ou|et|de|uniquement|fichiers?|accept(e|es)|autoris(e|es)|taille|maximale|jusqu a',
    prompt: '(veuillez )?(selectionne[rz]|choisi(r|ssez))( une? .*)?|aucune (valeur|selection)',
    noResults: 'aucun resultat',
    yesOrNo: 'oui|non',
    bareAgreement: [
      'oui|j accepte|je confirme',
      '(oui )?(j ai )?(lu( et)? ?)?(j ai )?(compris|approuve|accepte|pris connaissance)|lu|d accord|oui j accepte|je suis d accord',
    ],
    statement: 'accepte[rz]?|consens|declare|certifie|autorise',
    honeypot: 'laisse[rz] ce champ vide|ne pas remplir',
    autofill: ['remplissage automatique|pre ?rempli[rs]?|remplir automatiquement', 'analyser (mon|votre) cv'],

    upload: '^(joindre|parcourir|choisir un fichier)',
    addEntry: '^ajouter',
    saveEntry: 'enregistrer',
    next: 'suivant|etape suivante|continuer',
    submit: 'envoyer|soumettre|postuler|valider',
    apply: 'postule[rz]?|candidater|candidature$',
    otherAction: 'rechercher|se connecter',
    detour: 'avec (linkedin|indeed|google)|retour|precedent|annuler|plus tard|brouillon|apercu',
    declineCookies: 'refuse[rz]|sans accepter',
    dismissCookies: 'accepter|j accepte|fermer',

    applying: 'postul\\w+',
    otherPurpose: 'recherche\\w*|alertes?',
    contacting: 'sujet|objet',
    step: 'etape',
    denies: 'pas|jamais|refuse|oppose|supprime[rz]',
  },
};
