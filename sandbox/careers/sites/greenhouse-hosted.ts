import { choices, form, input, select, type Site } from '../site.js';

/** The page for the Job Board stand-in's post. Its labels differ from the API's in places, as Greenhouse's do. */
export const greenhouseHosted: Site = {
  required: ['first_name', 'last_name', 'email', 'resume', 'question_11'],
  pages: {
    '': (context) =>
      form(
        context,
        [
          input('first_name', 'First Name*'),
          input('last_name', 'Last Name*'),
          input('email', 'Email*'),
          input('phone', 'Phone'),
          input('resume', 'Attach', 'type="file"'),
          input('candidate-location', 'Location (City)'),
          select('question_11', 'Are you allowed to work here?*', { 1: 'Yes', 0: 'No' }),
          choices('checkbox', 'question_12[]', 'Which offices suit you?', ['Berlin', 'Lisbon']),
          select('gender', 'Gender', { 1: 'Male', 2: 'Female', 3: 'Decline To Self Identify' }),
          select('hispanic_ethnicity', 'Are you Hispanic/Latino?', { yes: 'Yes', no: 'No' }),
          select('race', 'Please identify your race', { 2: 'Asian', 5: 'White' }),
          '<label><input type="checkbox" name="gdpr_processing_consent_given"> You may process my data.*</label>',
        ].join(''),
      ),
  },
};
