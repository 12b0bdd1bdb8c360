import type { Language } from './language.js';

export const english: Language = {
  code: 'en',
  keys: {
    FIRST_NAME: 'first ?names?( s)?|given ?names?( s)?|forename|fname',
    LAST_NAME: 'last ?name|family ?name|surname|lname|last name surname',
    FULL_NAME: 'name|full ?name|first (name )?(and )?last name|name (and )?surname',
    EMAIL: '(confirm |verify |repeat |contact )?e ?mail( ?(add?ress?e?|id))?|mail',
    PHONE_COUNTRY_CODE:
      '(phone country|country phone|country calling|country|dial(l?ing)?|calling) code|phone (country|prefix)',
    PHONE_EXTENSION: '(phone )?ext(ension)?',
    PHONE_NUMBER_TYPE: 'phone (device |number )?type',
    FULL_PHONE_NUMBER:
      '(contact |mobile |cell ?)?(tele)?phone( ?(number|no))?( 1| with country code)?|(mobile|cell|contact) number|mobile|tel',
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
    ],
    RESIDENCE_CITY: [
      '(location )?city( of residence| town)?|town( city)?',
      '(in )?(which|what) (city|town) (do you (currently )?(live|reside)|are you (currently )?(based|located|living|residing))( in)?',
    ],
    RESIDENCE_STATE: [
      'state( or)?( province)?( region)?|province',
      '(in )?(which|what) (us )?state( or province)? do you (currently )?(live|reside)( in)?',
    ],
    RESIDENCE_ZIP_CODE: 'zip( ?code)?|(zip )?post(al)? ?code|postal',
    RESIDENCE_HOUSE_NUMBER: '(house|street) (number|no)',
    RESIDENCE_STREET_NAME: 'street( name)?',
    RESIDENCE_LINE_1: '(street )?address( line)? 1|street address|street (and )?(house )?(number|no)',
    RESIDENCE_LINE_2: '(street )?address( line)? 2',
    RESIDENCE_FULL_STRING:
      '(full |complete )?(home |postal )?address|location|where (are you (currently )?(located|based)|do you (currently )?live)',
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
  words: {
    filler:
      'please|tell us|enter|provide|select|choose|upload|attach|add|what is|what s|your|my|the|a|current|legal|primary|personal|optional|required',
    notTheCandidate: [
      'refer(r\\w+|ences?|ees?|al)|emergency|next of kin|spouse|partner|parents?|guardian|supervisor|manager|recruiter|friend',
      'company|employer|organi[sz]ation|school|university|college|education|(work|employment) (history|experience)|billing',
    ],
    qualified: [
      'preferred|desired|middle|maiden|nick\\w*|user ?name|previous|former|second\\w*|alternat\\w+|other|additional|work\\w*|office|job',
      'of birth|birthplace|citizenship|nationality|passport|pronounc\\w+|pronunciation|cover|letter|portfolio|linkedin|github|website|url|photo|signature',
    ],
    nameOrLastName: 'name',
    nameOrFirstName: 'name',
    number: 'no|number',
    resume: 'resume|cv|curriculum',
    dossier: 'application (documents|dossier|file)s?',
    coverLetter: 'cover(ing)? ?letter|motivation\\w*',
    talentPool: [
      'talent ?(pool|community|network)|(future|other) (suitable )?(job |career )?(opportunit\\w+|positions|roles|openings|vacancies|jobs)',
      '(stored|kept|retained)( \\w+){0,3} (after|beyond) (a|the|this|my)',
    ],
    terms: [
      'terms (and |of )?(conditions|use|service)|the terms|privacy|data protection',
      '(processing|handling|storage) of (my|your) (personal )?data',
    ],
    marketing: 'newsletter|marketing|sms|text messages?|whatsapp',
    asksForSource: '(how|where) did you (first )?(hear|find|learn)|source',
    oftenSpecial: 'other|united states|usa|canada|united kingdom|germany',
    salaryOrYears: 'salary|years',

    required: 'required|mandatory',
    optional: 'optional',
    instruction: [
      'attach|upload|browse|select|choose|search|please (select|choose)|or|dropbox|google drive|file ?(input|upload)',
      '(choose|select|upload|add|attach|replace)( an?| one| your)? (files?|option)( ?or .*)?|no file (chosen|selected)',
      '(or )?(drag|drop) .*|click (here )?to .*|type (here|your \\w+)|start typing|your answer|enter manually',
    ],
    formatsLead:
      'in|as|only|or|and|formats?|files?|types?|size|accepted|allowed|supported|up to|maximum|limit',
    prompt: '(please )?(select|choose)( (one|an? .*|your .*))?|no (value|selection)|(nothing|not) selected',
    noResults: 'no (options|results|matches)|loading|searching',
    yesOrNo: 'yes|no',
    bareAgreement: 'yes|(i )?(agree|accept|acknowledge|confirm|consent|understand)\\w*( \\w+)?',
    statement: 'agree|consent|accept|acknowledge|confirm|certify|privacy|newsletter',
    honeypot: [
      'leave (this|the)( \\w+)? (blank|empty|unchanged)$|should be left (unchanged|blank|empty)',
      'if you (re|are)( a)? human|do(n t| not) fill',
    ],
    autofill: 'auto ?(fill|complete)|pre ?fill|import (resume|cv) from',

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
    denies: 'not|no|\\w+n t|cannot',
  },
};
