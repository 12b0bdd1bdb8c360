import { form, input, select, type Site } from '../site.js';

type Labels = Record<
  'first' | 'last' | 'email' | 'phone' | 'born' | 'gender' | 'resume' | 'consent' | 'send',
  string
>;

/** The fields' names say nothing, so only the labels can tell what they are. */
function translated(
  labels: Labels,
  [female, male]: [string, string],
  datePattern: string,
  thanks: string,
): Site {
  const fields = [
    input('f1', `${labels.first} *`),
    input('f2', `${labels.last} *`),
    input('f3', `${labels.email} *`),
    input('f4', labels.phone),
    input('f5', labels.born, `placeholder="${datePattern}"`),
    select('f6', labels.gender, { f: female, m: male }),
    input('f7', labels.resume, 'type="file"'),
    `<label><input type="checkbox" name="f8"> ${labels.consent} *</label>`,
  ];
  return {
    required: ['f1', 'f2', 'f3', 'f8'],
    thanks,
    pages: { '': (context) => form(context, fields.join(''), labels.send) },
  };
}

export const german = translated(
  {
    first: 'Vorname',
    last: 'Name',
    email: 'E-Mail-Adresse',
    phone: 'Telefonnummer',
    born: 'Geburtsdatum',
    gender: 'Geschlecht',
    resume: 'Lebenslauf',
    consent: 'Ich akzeptiere die Datenschutzerklärung',
    send: 'Bewerbung absenden',
  },
  ['Weiblich', 'Männlich'],
  'TT.MM.JJJJ',
  'Ihre Bewerbung ist bei uns eingegangen.',
);

export const french = translated(
  {
    first: 'Prénom',
    last: 'Nom',
    email: 'Adresse e-mail',
    phone: 'Téléphone',
    born: 'Date de naissance',
    gender: 'Sexe',
    resume: 'Votre CV',
    consent: "J'accepte la politique de confidentialité",
    send: 'Envoyer',
  },
  ['Femme', 'Homme'],
  'JJ/MM/AAAA',
  'Votre candidature a bien été envoyée.',
);

export const spanish = translated(
  {
    first: 'Nombre',
    last: 'Apellidos',
    email: 'Correo electrónico',
    phone: 'Teléfono',
    born: 'Fecha de nacimiento',
    gender: 'Género',
    resume: 'Currículum',
    consent: 'Acepto la política de privacidad',
    send: 'Enviar',
  },
  ['Mujer', 'Hombre'],
  'DD/MM/AAAA',
  'Hemos recibido tu candidatura.',
);
