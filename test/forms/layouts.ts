/** Markup that is easy to misread, with the right readings. Each also gets a name and an email. Model-labelled. */
import { input } from '../../sandbox/careers/site.js';

export const PERSON =
  input('name', 'Full name', 'required') + input('email', 'Email', 'type="email" required');

const options = (...labels) => labels.map((label) => `<option>${label}</option>`).join('');
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const radios = (name, ...labels) =>
  labels
    .map((label) => `<label><input type="radio" name="${name}" value="${label}">${label}</label>`)
    .join('');
const box = (name, label, more = '') =>
  `<label><input type="checkbox" name="${name}" ${more}>${label}</label>`;
const UNSEEN = 'style="position:absolute;width:1px;height:1px;overflow:hidden"';

const MONTHS = 'Januar Februar März April Mai Juni Juli August September Oktober November Dezember';
export const DATE_LISTS = `<fieldset><legend>Geburtsdatum *</legend>
  <select name="t"><option value="">Tag</option>${options(...range(1, 31))}</select>
  <select name="m"><option value="">Monat</option>${options(...MONTHS.split(' '))}</select>
  <select name="j"><option value="">Jahr</option>${options(...range(1980, 1999))}</select></fieldset>`;
export const DATE_BOXES = `<div><span>Earliest start date</span><div>
  <input name="mm" aria-label="Month" maxlength="2" required><input name="dd" aria-label="Day" maxlength="2" required>
  <input name="yyyy" aria-label="Year" maxlength="4" required></div></div>`;
export const PAY_ROW = `<div><p>Desired salary</p><select name="cur">${options('USD', 'EUR')}</select>
  <input name="pay"><select name="per">${options('Hourly', 'Yearly')}</select></div>`;
export const TICK_ONE = `<div><h4>Driving licence</h4><div>Please select one:</div>${radios('licence', 'Car', 'Lorry')}</div>`;

export const LAYOUTS: Record<string, [html: string, questions: string[]]> = {
  'an autofill panel whose button lies deep': [
    `<section><input type="file" ${UNSEEN}><div><div><div><b>Autofill from resume</b><div><div>
      <button type="button">Upload file</button></div></div></div></div></div></section>${input('cv', 'Resume', 'type="file"')}`,
    ['Resume: FILE RESUME'],
  ],
  'a German autofill panel with its input last': [
    `${input('cv', 'Lebenslauf', 'type="file"')}<div><div><div><p>Formular automatisch ausfüllen</p><div><span>
      <a role="button">Datei auswählen</a></span></div></div></div><input type="file" hidden></div>`,
    ['Lebenslauf: FILE RESUME'],
  ],
  'a deep button in a panel that is a question': [
    `<div><input type="file" hidden><div><div><p>Portfolio</p><div><div><button type="button">Browse</button></div></div></div></div></div>
      ${input('cv', 'CV', 'type="file"')}`,
    ['Portfolio: FILE', 'CV: FILE RESUME'],
  ],
  'a button far from its required input': [
    `<div><p><span><a href="#">Joindre un CV</a></span></p></div>${input('tel', 'Téléphone')}
      <div><input type="file" name="f" required hidden><span class="bar" style="display:block;height:3px"></span></div>`,
    ['Joindre un CV*: FILE RESUME', 'Téléphone: TEXT FULL_PHONE_NUMBER'],
  ],
  'a button and a hidden input that are two uploads': [
    `<div><label>CV</label><button type="button">Upload</button></div>${input('site', 'Website')}
      <div><p>Photo</p><div><input type="file" name="photo" hidden><i class="icon-camera">+</i></div></div>`,
    ['CV: FILE RESUME', 'Website: TEXT', 'Photo: FILE'],
  ],

  'an instruction under a heading': [TICK_ONE, ['Driving licence: SINGLE_SELECT [Car, Lorry]']],
  'an instruction as a legend, or after the question': [
    `<div><h3>Sprachen</h3><fieldset><legend>Zutreffendes bitte ankreuzen</legend>${box('l', 'Deutsch')}${box('l', 'Englisch')}</fieldset></div>
      <p>Turnos</p><p>Marca todas las que correspondan</p><div>${box('s', 'Mañana')}${box('s', 'Noche')}</div>`,
    ['Sprachen: MULTI_SELECT [Deutsch, Englisch]', 'Turnos: MULTI_SELECT [Mañana, Noche]'],
  ],
  'a heading, prose and an instruction that we do not know': [
    `<div><h3>Weekends</h3><p>The shop opens on Sundays.</p><p>Let us know your pick:</p>${radios('w', 'Always', 'Never')}</div>
      <div><h3>Background check</h3>${box('b', 'I agree')}</div>`,
    ['Weekends: SINGLE_SELECT [Always, Never]', 'Background check: BOOLEAN'],
  ],
  'a question that begins like an instruction': [
    `<div><h3>Travel</h3><p>Select all countries in which you may work</p>${box('c', 'Chile')}${box('c', 'Peru')}</div>`,
    ['Select all countries in which you may work: MULTI_SELECT [Chile, Peru]'],
  ],
  'boxes that only agree to the text above': [
    `<div><p>Le casque est obligatoire sur le chantier.</p>${box('a', 'Lu et approuvé', 'required')}</div>
      <fieldset><legend>Roken is niet toegestaan.</legend>${box('b', 'Ik heb dit begrepen')}</fieldset>
      <fieldset><legend>Declarations</legend>${box('c', 'I have understood the shift plan')}</fieldset>`,
    [
      'Le casque est obligatoire sur le chantier.*: BOOLEAN',
      'Roken is niet toegestaan.: BOOLEAN',
      'I have understood the shift plan: BOOLEAN',
    ],
  ],

  'gender under headings': [
    `<div><h2>Vielfalt in unserem Unternehmen</h2><label>Geschlecht <select name="g">${options('Weiblich', 'Männlich')}</select></label></div>
      <div><h2>Your spouse</h2><label>Gender <select name="s">${options('Female', 'Male')}</select></label></div>`,
    ['Geschlecht: SINGLE_SELECT GENDER [Weiblich, Männlich]', 'Gender: SINGLE_SELECT [Female, Male]'],
  ],

  'an amount between its units': [
    PAY_ROW,
    [
      'Desired salary (currency): SINGLE_SELECT [USD, EUR]',
      'Desired salary: TEXT',
      'Desired salary (period): SINGLE_SELECT [Hourly, Yearly]',
    ],
  ],
  'units after an amount, on a German page': [
    `<div lang="de"><label for="k">Kündigungsfrist</label><div><span><input id="k" name="k" type="number"></span>
      <span><select name="u">${options('Wochen', 'Monate')}</select></span></div></div>`,
    ['Kündigungsfrist: NUMBER', 'Kündigungsfrist (Zeitraum): SINGLE_SELECT [Wochen, Monate]'],
  ],
  'an amount and its currency, with no element around them': [
    `<label for="r">Day rate</label><input id="r" name="r"><select name="c">${options('CHF', 'EUR')}</select>`,
    ['Day rate: TEXT', 'Day rate (currency): SINGLE_SELECT [CHF, EUR]'],
  ],
  'a list of periods before another question': [
    `<div><label>How do you bill? <select name="b">${options('Hourly', 'Monthly')}</select></label><input name="w" placeholder="Website"></div>`,
    ['How do you bill?: SINGLE_SELECT [Hourly, Monthly]', 'Website: TEXT'],
  ],
  'a unit with a label of its own': [
    `<div><label>Currency <select name="c">${options('€', '£')}</select></label>${input('rate', 'Day rate')}</div>`,
    ['Currency: SINGLE_SELECT [€, £]', 'Day rate: TEXT'],
  ],

  'a date in three lists': [DATE_LISTS, ['Geburtsdatum*: DATE BIRTH_DATE']],
  'a date in three boxes, month first': [DATE_BOXES, ['Earliest start date*: DATE EXPECTED_START_DATE']],
  'a date whose label is tied to its first box': [
    `<label for="a">First day of leave</label><input id="a" name="a" placeholder="DD"><input name="b" placeholder="MM"><input name="c" placeholder="YYYY">`,
    ['First day of leave: DATE'],
  ],
  'a date whose boxes each repeat the question': [
    input('a', 'Day of birth') + input('b', 'Month of birth') + input('c', 'Year of birth'),
    ['Date of birth: DATE BIRTH_DATE'],
  ],
  'a date with captions under its boxes': [
    `<div><h3>Data urodzenia</h3><div>${['Rok', 'Miesiąc', 'Dzień'].map((part, at) => `<span><input id="p${at}" name="p${at}"><label for="p${at}">${part}</label></span>`).join('')}</div></div>`,
    ['Data urodzenia: DATE BIRTH_DATE'],
  ],
  'a date in editable segments': [
    `<div><span id="dob">Date of birth</span><div role="group" aria-labelledby="dob">
      ${['month', 'day', 'year'].map((part) => `<span role="spinbutton" contenteditable="true" aria-label="${part}, ">--</span>`).join('/')}</div></div>`,
    ['Date of birth: DATE BIRTH_DATE'],
  ],
  'a day, a month and a year that are three questions': [
    input('day', 'Best day for a call') + input('month', 'Holiday month') + input('year', 'Graduation year'),
    ['Best day for a call: TEXT', 'Holiday month: TEXT', 'Graduation year: TEXT'],
  ],

  'a location beside a postcode': [
    input('p', 'Código postal') + input('l', 'Ubicación'),
    ['Código postal: TEXT RESIDENCE_ZIP_CODE', 'Ubicación: TEXT RESIDENCE_CITY'],
  ],
  'a location beside a city': [
    input('c', 'City') + input('l', 'Location'),
    ['City: TEXT RESIDENCE_CITY', 'Location: TEXT'],
  ],

  'a count of files among the labels': [
    `<div><b id="t">Lebenslauf *</b><p id="n">Keine Dateien hinzugefügt</p><input type="file" name="cv" aria-labelledby="n t"></div>
      <div><p>Motivation</p><p>0/500</p><textarea name="m" aria-labelledby="count"></textarea><i id="count">500 characters left</i></div>`,
    ['Lebenslauf*: FILE RESUME', 'Motivation: TEXT'],
  ],
  'a count of files in other words': [
    `<div><span id="t">CV</span><span id="n">In total 0 files so far</span><input type="file" name="cv" aria-labelledby="n t"></div>`,
    ['CV: FILE RESUME'],
  ],
  'a label that begins with a number': [
    input('cv', 'CV', 'type="file"') + input('w', '2 documents that show your work', 'type="file"'),
    ['CV: FILE RESUME', '2 documents that show your work: FILE'],
  ],

  'a dialling code in a combobox': [
    `<div><p id="t">Handynummer</p><input name="c" role="combobox" aria-labelledby="t" value="DE (+49)"><input name="n" type="tel" aria-labelledby="t"></div>`,
    ['Handynummer: TEXT PHONE_COUNTRY_CODE', 'Handynummer: TEXT PHONE_NATIONAL_NUMBER'],
  ],
  'a list of codes that takes the label': [
    `<div><label for="c">Phone *</label><select id="c" name="c">${options('🇫🇷 +33 France', '🇪🇸 +34 Spain')}</select><input name="n" type="tel"></div>`,
    [
      'Phone*: SINGLE_SELECT PHONE_COUNTRY_CODE [🇫🇷 +33 France, 🇪🇸 +34 Spain]',
      'Phone*: TEXT PHONE_NATIONAL_NUMBER',
    ],
  ],
  'two phones that start out as a code': [
    input('p', 'Phone', 'value="+41"') + input('m', 'Mobile', 'value="+41"'),
    ['Phone: TEXT FULL_PHONE_NUMBER', 'Mobile: TEXT FULL_PHONE_NUMBER'],
  ],

  'keys in free wording': [
    input('b', 'Bitte nenne uns dein Geburtsdatum') +
      input('t', 'Tell us the town where you live') +
      box('p', 'Hold my details on file'),
    [
      'Bitte nenne uns dein Geburtsdatum: TEXT BIRTH_DATE',
      'Tell us the town where you live: TEXT RESIDENCE_CITY',
      'Hold my details on file: BOOLEAN APPLICANT_POOL_CONSENT',
    ],
  ],

  'an address again, under a heading that we do not know': [
    `${input('a', 'Adresse')}${input('b', 'Ville')}<h3>Votre dernier stage</h3>${input('c', 'Rue')}${input('d', 'Code postal')}`,
    ['Adresse: TEXT RESIDENCE_LINE_1', 'Ville: TEXT RESIDENCE_CITY', 'Rue: TEXT', 'Code postal: TEXT'],
  ],
  'an address that goes on in a later section': [
    `${input('a', 'Country')}<h3>Where to write</h3>${input('b', 'Street address')}${input('c', 'City')}`,
    ['Country: TEXT RESIDENCE_COUNTRY', 'Street address: TEXT RESIDENCE_LINE_1', 'City: TEXT RESIDENCE_CITY'],
  ],

  'classes that say required': [
    `<div class="field-required-wrap">${input('a', 'Website', 'aria-required="false"')}</div>
      <div class="field required">${input('b', 'Notice period')}</div>${input('c', 'Salary', 'data-required="1"')}`,
    ['Website: TEXT', 'Notice period*: TEXT', 'Salary*: TEXT'],
  ],

  'negations beside a consent, and in one': [
    `<div>${box('a', 'Ich akzeptiere die Datenschutzerklärung. Meine Daten werden nicht verkauft.')}</div>${input('x', 'Notes')}
      <div>${box('b', 'Please do not add me to the talent pool.')}</div>`,
    [
      'Ich akzeptiere die Datenschutzerklärung. Meine Daten werden nicht verkauft.: BOOLEAN TERMS_AND_CONDITIONS',
      'Notes: TEXT',
      'Please do not add me to the talent pool.: BOOLEAN',
    ],
  ],

  "Material's outlines and icons": [
    ['Company', 'Phone', 'City']
      .map(
        (
          label,
        ) => `<div><label for="${label}">${label}<mat-icon>info_outline</mat-icon></label><div><input id="${label}">
        <fieldset aria-hidden="true"><legend><span>${label}</span></legend></fieldset></div></div>`,
      )
      .join(''),
    ['Company: TEXT', 'Phone: TEXT FULL_PHONE_NUMBER', 'City: TEXT RESIDENCE_CITY'],
  ],
  'a table of fields, with a column for the stars': [
    `<table><tr><td>Telefon privat</td><td>*</td><td><input name="f1"></td></tr>
      <tr><td>PLZ / Ort</td><td>*</td><td><input name="f2" size="4"> <input name="f3"></td></tr>
      <tr><td>Eintrittsdatum</td><td></td><td><input name="f4"> (TT.MM.JJJJ)</td></tr></table>`,
    [
      'Telefon privat*: TEXT FULL_PHONE_NUMBER',
      'PLZ*: TEXT RESIDENCE_ZIP_CODE',
      'Ort*: TEXT RESIDENCE_CITY',
      'Eintrittsdatum: DATE EXPECTED_START_DATE',
    ],
  ],
  'one label for two boxes': [
    `<div><label for="s">Street, No. *</label><input id="s" name="a"><input name="b"></div>
      <div><label for="z">ZIP / City</label><input id="z" name="c"></div>`,
    ['Street*: TEXT RESIDENCE_STREET_NAME', 'No.*: TEXT RESIDENCE_HOUSE_NUMBER', 'ZIP / City: TEXT'],
  ],
  'a table of radios': [
    `<table><tr><th></th><th>Basic</th><th>Fluent</th></tr>
      ${['English', 'French'].map((name) => `<tr><th>${name}</th><td><input type="radio" name="${name}" value="1"></td><td><input type="radio" name="${name}" value="2"></td></tr>`).join('')}</table>`,
    ['English: SINGLE_SELECT [Basic, Fluent]', 'French: SINGLE_SELECT [Basic, Fluent]'],
  ],
  'a list whose first option repeats its label': [
    `<div><label for="s">Nationality</label><select id="s" name="s"><option value="0">Nationality</option>${options('Swiss', 'Other')}</select></div>`,
    ['Nationality: SINGLE_SELECT [Swiss, Other]'],
  ],
  'an example as a placeholder, under a heading': [
    `<h3>LinkedIn profile</h3><input name="q1" placeholder="https://linkedin.com/in/you"><h3>Pronouns</h3><input name="q2" placeholder="e.g. they">`,
    ['LinkedIn profile: TEXT', 'Pronouns: TEXT'],
  ],
  'marks in words and pictures': [
    `${input('a', 'Website - optional')}${input('b', 'Notice period <img alt="Required" width="5" height="5">')}
      ${input('c', 'Salary<span class="tooltip-text">Gross, for a year</span>')}`,
    ['Website: TEXT', 'Notice period*: TEXT', 'Salary: TEXT'],
  ],
  'a drop zone that only explains itself': [
    `<div><h3>Resume *</h3><label><input type="file" name="f" hidden><b>Choose a file</b> or drop it here<br><small>10MB size limit</small></label></div>
      <div><p>Anschreiben</p><label><input type="file" name="g" hidden>Datei hochladen oder per Drag & Drop ablegen</label></div>`,
    ['Resume*: FILE RESUME', 'Anschreiben: FILE'],
  ],
  'an upload whose label is its button, in German': [
    `<div><p>Zeugnisse</p><label for="z">Dokument hinzufügen</label><input id="z" type="file" name="z" hidden></div>
      <div><p>Lebenslauf</p><label for="l">Dokument hinzufügen</label><input id="l" type="file" name="l" hidden></div>`,
    ['Zeugnisse: FILE', 'Lebenslauf: FILE RESUME'],
  ],
  'one upload for everything': [input('f', 'Attachments', 'type="file"'), ['Attachments: FILE RESUME']],
};
