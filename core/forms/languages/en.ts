import type { Language } from './language.js';

/** Not the first half of a compound, such as "email marketing" or "birthday gift". */
const WHOLE = '(?=$| (here|below|so|for|to|in|as|with|including|please|if|we|e g|dd|mm)\\b)';

export const english: Language = {
  code: 'en',
  keys: {
    FIRST_NAME: [
      'first ?names?( s)?|given ?names?( s)?|forename|fname',
      'first given name|forenames( s)?|forename s|christian name',
    ],
    LAST_NAME: [
      'last ?name|family ?name|surname|lname|last name surname',
      '(last|family) names?( s)?|surname family name|family name surname',
    ],
    FULL_NAME: 'name|full ?name|first (name )?(and )?last name|name (and )?surname',
    EMAIL: [
      '(confirm |verify |repeat |contact )?e ?mail( ?(add?ress?e?|id))?|mail',
      '(confirm(ation)?( of)?|re ?(enter|type)) e ?mail( address)?|e ?mail( address)? (confirmation|again)|private e ?mail( address)?',
      '(preferred|best)( contact)? e ?mail( address)?',
    ],
    PHONE_COUNTRY_CODE: [
      '(phone country|country phone|country calling|country|dial(l?ing)?|calling) code|phone (country|prefix)',
      '(international|country) (dial(l?ing)? )?(code|prefix)|country (region|territory) (phone )?code',
    ],
    PHONE_EXTENSION: '(phone )?ext(ension)?',
    PHONE_NUMBER_TYPE: 'phone (device |number )?type',
    FULL_PHONE_NUMBER: [
      '(contact |mobile |cell ?)?(tele)?phone( ?(number|no))?( 1| with country code)?|(mobile|cell|contact) number|mobile|tel',
      '(home|private|daytime|main|cellular) (tele)?phone( number)?|(tele)?phone (mobile|home|private)|(mobile|tel|contact) (no|nr)|cell',
      '(preferred|best)( contact)? ((tele)?phone( number)?|number)',
    ],
    RESUME: '(resume|cv|curriculum( vitae)?)( (or )?(resume|cv))?',
    GENDER: [
      'gender( identity)?|sex',
      '(what|which) gender( identity)? do you (most (closely )?)?identify( (with|as))?|how would you describe your gender( identity)?',
    ],
    BIRTH_DATE: 'date of birth|birth ?(date|day)|dob|when were you born',
    EXPECTED_START_DATE: [
      '(when is )?(earliest( possible)?|expected|desired|preferred|available|possible) start(ing)? date',
      'available from|date available|availability date|(earliest (possible )?)?date of availability',
      '(from )?when (can|could|would|are|will) you (be )?((available|able|ready|like) to )?(start|begin|join)( (us|work(ing)?|with us|(a|the|this|your) (new )?(role|job|position)))?',
      '(when|what) is the earliest (date )?(that )?you (can|could|would want to) (start|begin|join)( work(ing)?)?( with us)?',
    ],
    RESIDENCE_TYPE: 'address type',
    RESIDENCE_COUNTRY: [
      'country( of residence| region)?',
      '(in )?(which|what) country (do you (currently )?(live|reside)|are you (currently )?(based|located|living|residing))( in)?',
      'country territory|(home|residence) country',
    ],
    RESIDENCE_CITY: [
      '(location )?city( of residence| town)?|town( city)?',
      '(in )?(which|what) (city|town) (do you (currently )?(live|reside)|are you (currently )?(based|located|living|residing))( in)?',
      '(home|residence) city|municipality|suburb|village',
    ],
    RESIDENCE_STATE: [
      'state( or)?( province)?( region)?|province',
      '(in )?(which|what) (us )?state( or province)? do you (currently )?(live|reside)( in)?',
      'county|state county|county state',
    ],
    RESIDENCE_ZIP_CODE: 'zip( ?code)?|(zip )?post(al)? ?code|postal',
    RESIDENCE_HOUSE_NUMBER: '(house|street) (number|no)',
    RESIDENCE_STREET_NAME: 'street( name)?',
    RESIDENCE_LINE_1: '(street )?address( line)? 1|street address|street (and )?(house )?(number|no)',
    RESIDENCE_LINE_2: [
      '(street )?address( line)? 2',
      '(apartment|apt) (suite|unit)( etc)?|address (supplement|addition)',
    ],
    RESIDENCE_FULL_STRING: [
      '(full |complete )?(home |postal )?address|location|where (are you (currently )?(located|based)|do you (currently )?live)',
      '(residential|mailing|private|permanent) address|(place of )?residence|domicile',
    ],
  },
  asks: {
    BIRTH_DATE: `date of birth|birth ?(date|day)${WHOLE}|(when|(what|which) (date|day)) (were you|you were) born`,
    EXPECTED_START_DATE: [
      '(earliest|soonest|possible|preferred|desired|expected|ideal|potential|available|target|your)( \\w+)? (start(ing)?|entry|joining|commencement) (date|day)',
      '(when|how soon|(what|which) (date|day)|earliest|soonest)( \\w+){0,5} you( \\w+){0,5} (start|begin|join|commence)',
      '(date|availability|available) to (start|join|begin)|from when are you available|(earliest|possible) (start|availability|entry)',
    ],
    RESIDENCE_CITY:
      '(city|town)( or \\w+)?( in which| where| that)? (do you|you|are you)( are| re)?( currently| now)? (live|living|reside|residing|based|located|call home)|(city|town) of residence',
    RESIDENCE_COUNTRY:
      'country( in which| where| that)? (do you|you|are you)( are| re)?( currently| now)? (live|living|reside|residing|based|located|call home)|country of (current )?residence',
    RESIDENCE_FULL_STRING:
      'where (do you|you|are you)( are)?( currently| now)? (live|living|reside|based|located)|your (current|home|postal) (address|location)',
    RESIDENCE_ZIP_CODE: 'your (home )?(zip ?code|post(al)? ?code)',
    EMAIL: `your e ?mail( address)?${WHOLE}|e ?mail( address)?( \\w+){0,5} (reach|contact|write to) you`,
    FULL_PHONE_NUMBER:
      'your (mobile |cell )?(tele)?phone number|your mobile number|(phone|number)( \\w+){0,5} (reach|call|contact) you',
    FULL_NAME: 'your full (legal )?name',
    FIRST_NAME: 'your (first|given) name',
    LAST_NAME: 'your (last name|family name|surname)',
  },
  options: {
    MALE: 'male|man',
    FEMALE: 'female|woman',
    NON_BINARY: 'non ?binary|diverse',
    NOT_SPECIFIED: 'decline|(prefer|rather) not|(do not|don t) (wish|want)|not specified',
    MOBILE: 'mobile( phone)?|cell( ?phone)?',
    LANDLINE: 'land ?line',
    HOME: 'home',
    WORK: 'work|business',
    MAILING: 'mailing|postal',
    SOURCE_OTHER: 'other( please specify)?',
    SOURCE_OTHER_JOB_BOARD: '(other |online )?job ?(board|site|portal)s?',
  },
  names: {
    currency: 'currency',
    period: 'period',
    diallingCode: 'country code',
    date: 'date',
    day: 'day',
    month: 'month',
    year: 'year',
  },
  words: {
    filler:
      'please|tell us|enter|provide|select|choose|upload|attach|add|what is|what s|your|my|the|a|current|legal|primary|personal|optional|required',
    otherPerson:
      'refer(r\\w+|ences?|ees?|al)|recommend\\w+|emergency|next of kin|spouse|partner|parents?|mother|father|child(ren)?|depend[ae]nts?|guardian|supervisor|manager|recruiter|friend|colleague|contact person',
    organisation:
      'company|firm|employer|organi[sz]ation|school|university|college|education|(work|employment|career) (history|experience)|professional experience|(last|previous|former|recent|past) (jobs?|positions?|roles?|employment)|billing',
    qualified: [
      'preferred|desired|middle|maiden|nick\\w*|user ?name|previous|former|second\\w*|alternat\\w+|other|additional|work\\w*|office|job',
      'of birth|birthplace|citizenship|nationality|passport|pronounc\\w+|pronunciation|cover|letter|portfolio|linkedin|github|website|url|photo|signature',
      'different|relocat\\w+|destination|interview|first language',
    ],
    nameOrLastName: 'name',
    nameOrFirstName: 'name',
    number: 'no|number',
    resume: 'resume|cv|curriculum',
    dossier: 'application (documents|dossier|file)s?|(complete|full) (application|dossier)',
    coverLetter: 'cover(ing)? ?letter|motivation\\w*',
    talentPool: [
      'talent ?(pool|community|network)|(?<!applied (for|to) )(future|other) (suitable )?(job |career )?(opportunit\\w+|positions|roles|openings|vacancies|jobs)',
      '(stored|kept|retained)( \\w+){0,3} (after|beyond) (a|the|this|my)',
      '(candidate|applicant) (pool|database)|(future|later|upcoming) (job |career )?(recruit\\w+|hiring|vacancy|opening|posts?|position|role|consideration)|(keep|retain|hold)( \\w+){1,4} on file',
      '(keep|kept|retain\\w*|stor\\w+|consider\\w*|contact\\w*|write to)( \\w+){0,12} ((suitable|similar|matching|further|new|another) (job |open )?(posts?|positions?|roles?|jobs?|vacanc\\w+|openings?|opportunit\\w+)|(if|when|should) (an?|any) (\\w+ )?(post|position|role|job|vacancy|opening) (comes|opens|arises?|becomes?))',
      '(keep|retain|store|save|hold)( \\w+){1,12} (for later|in mind|something (suitable|else)|suits? me|(turns|comes|opens) up)',
    ],
    terms: [
      'terms (and |of )?(conditions|use|service)|the terms|privacy|data protection',
      '(processing|handling|storage) of (my|your) (personal )?data',
      'gdpr|data (privacy|processing|policy)|(process|stor)(e|es|ing)?( and \\w+)? (my|the|your) (personal |application )?(data|information|details)|(data|information|details) (being|(may|will|can|to) be) (stored|processed)',
      '(applicant|candidate) (notice|terms)|legal notice',
    ],
    marketing: 'newsletter|marketing|sms|text messages?|whatsapp|job alerts?',
    asksForSource: '(how|where) did you (first )?(hear|find|learn)|source',
    oftenSpecial: 'other|united states|usa|canada|united kingdom|germany',
    salaryOrYears: 'salary|years',

    own: 'of residence|home|main|permanent|login|for (contact|correspondence)',
    whereabouts: 'location|where',
    alternative: 'or',
    joins: 'and|of|s',
    remark:
      'as|like|incl\\w*|with|without|for example|e g|format|written|exactly|so (that|we)|we|please|if (any|applicable|available)',
    openQuestion:
      'why|describe|explain|how (many|much|long|often|did)|experience|^(do|does|did|are|is|have|has|would|will|if)',
    bareStart: 'start(ing)?( date)?|date of (entry|joining)|(entry|joining) date|availability',
    end: 'end(ing)?( date)?|to|until|leaving date',
    notAStart: 'interview\\w*|call|last|previous|current(ly)?|did|stud\\w+|degree|shifts?|time|each|morning',
    attachments: 'attachments?|documents?|files?( upload)?|supporting documents',
    wish: 'want|wish|like|allow|permit',
    clause: 'and|but|which|that|because',
    standard: 'birth|born|phone|mobile|e ?mail|city|town|zip|post ?code|street|start|gender',

    day: 'day|dd',
    month: 'month|mm',
    year: 'year|yyyy|yy',
    currency: 'currency',
    period: 'period|hour(ly|s)?|da(y|ys|ily)|week(ly|s)?|month(ly|s)?|year(ly|s)?|annu(al|ally|um)',

    required: 'required|mandatory',
    optional: 'optional',
    instruction: [
      'attach|upload|browse|select|choose|search|please (select|choose)|or|dropbox|google drive|file ?(input|upload)',
      '(choose|select|upload|add|attach|replace)( an?| one| your)? (files?|option)( ?or .*)?|no file (chosen|selected)',
      '(or )?(drag|drop) .*|click (here )?to .*|type (here|your \\w+)|start typing|your answer|enter manually',
      'click or (drag|drop) .*',
    ],
    howToAnswer: [
      '(please )?(tick|check|select|choose|pick|mark) (all|any|one|only one|at least one|up to \\d+|as many|(the|an?|your)( (appropriate|correct|relevant|best|right|applicable))? (answers?|options?|box(es)?|responses?|ones?))( (answers?|options?|box(es)?))?( or more)?( (of|from) the (following|list|options|boxes|answers))?( below| only)?( (that|which)( \\w+)? (appl|fit|match|describ|suit)\\w*( \\w+){0,3})?',
      '(multiple|several) (answers|selections?|choices?)( are| is)?( possible| allowed)?|(please )?(tick|check|select) (as|where) (appropriate|applicable)',
    ],
    status: [
      '(\\d+|no)( of \\d+)? (files?|documents?|attachments?|items?)( \\w+)? (added|attached|uploaded|selected|chosen)( yet)?|\\d+ (files?|documents?|attachments?)|uploading|upload (complete|successful)',
      '(max(imum)? )?\\d+( of)?( \\d+)? (characters|words)( left| remaining| used)?',
    ],
    formatsLead:
      'in|as|only|or|and|formats?|files?|types?|size|accepted|allowed|supported|up to|maximum|limit',
    prompt: [
      '(please )?(select|choose)( (one|an? .*|your .*))?|no (value|selection)|(nothing|not) selected',
      '(please )?make a (selection|choice)|none selected|(please )?pick( one| an? .*)?',
    ],
    noResults: 'no (options|results|matches)|loading|searching',
    yesOrNo: 'yes|no',
    bareAgreement: [
      'yes|(i )?(agree|accept|acknowledge|confirm|consent|understand)\\w*( \\w+)?',
      '(yes )?(i )?(ve |have )?(read( and)? )?(understood|understand|agreed?|accept(ed)?|acknowledged?|confirm(ed)?|noted)( (to |with )?(this|that|it|the above))?|(yes )?i (have read( this| it| the above)?|do)|ok|got it',
    ],
    statement: 'agree|consent|accept|acknowledge|confirm|certify|privacy|newsletter',
    honeypot: [
      'leave (this|the)( \\w+)? (blank|empty|unchanged)$|should be left (unchanged|blank|empty)',
      'if you (re|are)( a)? human|do(n t| not) fill',
    ],
    autofill: [
      'auto ?(fill|complete)|pre ?fill|import (resume|cv) from',
      '(parse|extract)( \\w+){0,3} (resume|cv)|fill (in |out )?(the|this|your) (form|application|fields) (automatically|for you|from)',
    ],

    upload: '^(attach|upload|browse|choose (a )?file|select (a )?file|add (a )?file|drop (your )?files?)',
    addEntry: '^add',
    saveEntry: 'save|update|done',
    next: 'next|continue|proceed|review|save (and )?(continue|next)',
    submit: 'submit|send|apply|finish|complete application',
    apply: 'apply|application( form)?$|i m interested',
    otherAction: 'search|subscribe|sign (up|in)|log ?in|notify',
    detour: [
      '(with|via|using) (linkedin|indeed|xing|google|seek|facebook)|(other|more) (jobs|roles|positions)|(open|general) application',
      'filters?|another|later|coupon|code|friend|back|previous|cancel|draft|preview|how to|cookies?',
    ],
    declineCookies:
      'reject|decline|deny|refuse|(only|strictly) (necessary|essential)|(necessary|essential)( cookies)? only',
    dismissCookies: 'accept|agree|allow|got it|ok(ay)?|close',

    applying: 'apply|applica(tion|nt)s?|candida\\w+',
    otherPurpose:
      'search\\w*|filters?|newsletter|subscri\\w+|alerts?|notify|log ?in|sign ?(in|up)|comments?|share|refer|demo|talent (community|network|pool)',
    contacting: 'contact|subject|message',
    step: 'step|page',
    denies: 'not|no|\\w+n t|cannot|never|opt out|object to|refuse|decline|delete|remove',
  },
};
