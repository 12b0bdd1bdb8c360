/** What forms call the standard fields, in English, German, French and Spanish. Patterns match folded text. */
import type { QuestionKey } from './model.js';
import { exactly, mentions } from './words.js';

/** Words that leave a label's meaning as it is. */
export const FILLER = new RegExp(
  mentions(
    'please|tell us|enter|provide|select|choose|upload|attach|add|what is|what s|your|my|the|a|current|legal|primary|personal|optional|required',
    'bitte|ihre?n?|deine?n?|aktueller?|hochladen|private?|pflichtfeld',
    'votre|ton|ta|actuel(le)?|telecharge[rz]|importer|une?|joindre|joignez|depose[rz]|ajoute[rz]|facultatif|obligatoire',
    'por favor|tu|su|actual|adjuntar?|sub(e|ir)|opcional|obligatorio',
  ).source,
  'g',
);

/** From here on, the label of an upload only says which files it takes. */
export const FILE_FORMATS =
  /\b((in|as|als|im|au|en|only|nur|solo|formats?|files?|archivos?|fichiers?) )*(pdf|docx?|max)\b.*/;

/** Words of an identifier that say whose form it is, not what the field holds. */
export const IDENTIFIER_FILLER =
  /\b(job|application|applicant|candidate|user|form|fields?|systemfield|input|txt|data|attributes|bewerber|file)\b/g;

/** The field is about another person, an organisation or another place. */
export const NOT_THE_CANDIDATE = mentions(
  'refer(r\\w+|ences?|ees?|al)|emergency|next of kin|spouse|partner|parents?|guardian|supervisor|manager|recruiter|friend',
  'company|employer|organi[sz]ation|school|university|college|education|(work|employment) (history|experience)|billing',
  'notfall\\w*|referenz\\w*|empfehl\\w*|empfohlen|firm(a|en\\w*)|unternehmen\\w*|arbeitgeber\\w*|\\w*schule|ansprechpartner\\w*|berufserfahrung|ausbildung|erziehungsberechtigte\\w*',
  'urgence|referente?s?|parrain\\w*|entreprise|societe|employeur|ecole|formation|experiences? professionnelles?',
  'emergencia|referencias?|referido|empresa|empleador|universidad|educacion|experiencia (laboral|profesional)',
);

/** A label has a key only if it says this and nothing more, so `Email of your referrer` has none. */
export const LABELS: [QuestionKey, RegExp][] = [
  [
    'FIRST_NAME',
    exactly(
      'first ?names?( s)?|given ?names?( s)?|forename|fname|vornamen?|prenoms?( s)?|primer nombre|nombre de pila',
    ),
  ],
  [
    'LAST_NAME',
    exactly(
      'last ?name|family ?name|surname|lname|last name surname|nachname|familienname|nom de famille|apellidos?( s)?|primer apellido',
    ),
  ],
  [
    'FULL_NAME',
    exactly(
      'name|full ?name|first (name )?(and )?last name|name (and )?surname',
      'vollstandiger name|vor (und )?(nach|zu)name|vorname (und )?nachname',
      'nom|nom complet|nom (et )?prenom|prenom (et )?nom|nombre|nombre completo|nombres? (y )?apellidos?',
    ),
  ],
  [
    'EMAIL',
    exactly(
      '(confirm |contact |indirizzo )?e ?mail( ?(add?ress?e?|id))?|mail',
      'courriel|adresse (e ?mail|mail|electronique|courriel)|(direccion de )?(correo( electronico)?|e ?mail)',
    ),
  ],
  [
    'PHONE_COUNTRY_CODE',
    exactly(
      '(phone country|country phone|country calling|country|dial(l?ing)?|calling) code|phone (country|prefix)',
      'landervorwahl|landesvorwahl|indicatif( du)?( pays| telephonique)?|prefijo( telefonico)?|codigo de pais',
    ),
  ],
  ['PHONE_EXTENSION', exactly('(phone )?ext(ension)?|durchwahl')],
  [
    'PHONE_NUMBER_TYPE',
    exactly('phone (device |number )?type|telefontyp|type de telephone|tipo de telefono'),
  ],
  [
    'FULL_PHONE_NUMBER',
    exactly(
      '(contact |mobile |cell ?)?(tele)?phone( ?(number|no))?|(mobile|cell|contact) number|mobile|tel',
      '(mobil)?telefon(nummer)?|(handy|mobil|ruf)(nummer)?',
      '(numero de )?(telephone( portable| mobile)?|portable|telefono( movil| de contacto)?|movil|celular)',
    ),
  ],
  [
    'RESUME',
    exactly(
      '(resume|cv|curriculum( vitae)?|lebenslauf|hoja de vida)(( or| oder| ou| o)? (resume|cv|lebenslauf))?',
    ),
  ],
  ['GENDER', exactly('gender( identity)?|sex|geschlecht|genre|sexe|genero|sexo')],
  [
    'BIRTH_DATE',
    exactly('date of birth|birth ?(date|day)|dob|geburts(datum|tag)|date de naissance|fecha de nacimiento'),
  ],
  [
    'EXPECTED_START_DATE',
    exactly(
      '(earliest( possible)?|expected|desired|preferred|available|possible) start(ing)? date|available from|date available|availability date|(earliest (possible )?)?date of availability|when (can|could) you start',
      '(fruhest\\w* |moglicher? s?|gewunschte[rs] )?(eintritts(datum|termin)|starttermin)|verfugbar ab',
      'date de (disponibilite|debut souhaitee)|disponible a partir d[eu]|disponible desde|fecha de (incorporacion|disponibilidad)',
    ),
  ],
  ['RESIDENCE_TYPE', exactly('address type|adresstyp|type d adresse|tipo de direccion')],
  [
    'RESIDENCE_COUNTRY',
    exactly(
      'country( of residence| region)?|(in )?(which|what) country do you (currently )?(live|reside)( in)?|land|wohnsitzland|pays( de residence)?|pais( de residencia)?',
    ),
  ],
  [
    'RESIDENCE_CITY',
    exactly(
      '(location )?city( of residence| town)?|town( city)?|stadt|(wohn)?ort|ville( de residence)?|ciudad( de residencia)?|localidad',
    ),
  ],
  ['RESIDENCE_STATE', exactly('state( or)?( province)?( region)?|province|bundesland|provincia')],
  [
    'RESIDENCE_ZIP_CODE',
    exactly('zip( ?code)?|(zip )?post(al)? ?code|postal|plz|postleitzahl|code postal|codigo postal'),
  ],
  ['RESIDENCE_HOUSE_NUMBER', exactly('(house|street) (number|no)|haus ?(nummer|nr)|numero de (rue|calle)')],
  ['RESIDENCE_STREET_NAME', exactly('street( name)?|strasse|rue|calle')],
  [
    'RESIDENCE_LINE_1',
    exactly(
      '(street )?address( line)? 1|street address|street (and )?(house )?number|strasse (und )?(hausnummer|nr)|adresszeile 1|adresse( ligne)? 1|calle y numero',
    ),
  ],
  [
    'RESIDENCE_LINE_2',
    exactly('(street )?address( line)? 2|adresszusatz|adresszeile 2|adresse( ligne)? 2|complement d adresse'),
  ],
  [
    'RESIDENCE_FULL_STRING',
    exactly(
      '(full |home |postal )?address|location|where are you (currently )?(located|based)|anschrift|adresse( postale)?|direccion|domicilio',
    ),
  ],
];

/** Alone these ask for the whole name; beside the other half, for one half. */
export const NAME_OR_LAST_NAME = exactly('name|nom');
export const NAME_OR_FIRST_NAME = exactly('nombre');

export const AUTOCOMPLETE = new Map<string, QuestionKey>([
  ['given-name', 'FIRST_NAME'],
  ['family-name', 'LAST_NAME'],
  ['name', 'FULL_NAME'],
  ['email', 'EMAIL'],
  ['sex', 'GENDER'],
  ['bday', 'BIRTH_DATE'],
  ['tel', 'FULL_PHONE_NUMBER'],
  ['tel-country-code', 'PHONE_COUNTRY_CODE'],
  ['tel-national', 'PHONE_NATIONAL_NUMBER'],
  ['tel-extension', 'PHONE_EXTENSION'],
  ['street-address', 'RESIDENCE_LINE_1'],
  ['address-line1', 'RESIDENCE_LINE_1'],
  ['address-line2', 'RESIDENCE_LINE_2'],
  ['address-level1', 'RESIDENCE_STATE'],
  ['address-level2', 'RESIDENCE_CITY'],
  ['postal-code', 'RESIDENCE_ZIP_CODE'],
  ['country', 'RESIDENCE_COUNTRY'],
  ['country-name', 'RESIDENCE_COUNTRY'],
]);

/** The label asks for something near a standard field, whatever the markup calls it. */
export const QUALIFIED = mentions(
  'preferred|desired|middle|maiden|nick\\w*|user ?name|previous|former|second\\w*|alternat\\w+|other|work\\w*|office|job|of birth|birthplace|citizenship|nationality|passport|pronounc\\w+|pronunciation|cover|letter|portfolio|linkedin|github|website|url|photo|signature',
  'geburts(ort|land|name)|staatsangehorigkeit|gewunscht\\w*|\\w*standort|anschreiben|zeugnis\\w*|foto|anrede',
  'de naissance|nationalite|souhaitee?|lettre|civilite|de nacimiento|nacionalidad|segundo|deseada|carta',
);

export const TALENT_POOL = mentions(
  'talent ?(pool|community|network)|(future|other) (job |career )?(opportunit\\w+|positions|roles|openings|vacancies|jobs)',
  'bewerber\\w*pool|(zu)?kunftige\\w* (stellen\\w*|positionen|jobs)|vivier|futures? (opportunites|offres)|opportunites futures',
  'bolsa de (empleo|trabajo|talento)|futur[ao]s (oportunidades|procesos|vacantes|ofertas)',
);
export const TERMS = mentions(
  'terms (and |of )?(conditions|use|service)|the terms|privacy|data protection|(processing|handling) of (my|your) (personal )?data',
  'datenschutz\\w*|nutzungsbedingungen|agb|conditions (generales|d utilisation)|confidentialite|terminos|privacidad|proteccion de datos',
);
export const MARKETING_OR_REFUSAL = mentions(
  'newsletter|marketing|sms|text messages?|whatsapp|werbung|publicidad|not|don t|nicht|pas|no',
);

export const EQUAL_OPPORTUNITY = mentions(
  'eeoc?|equal (employment )?opportunity|self identif\\w+|demographic\\w*|race|racial|ethnic\\w*|hispanic|veteran|disability status|sexual orientation|transgender',
);
