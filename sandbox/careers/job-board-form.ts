/** A job post's form, as Greenhouse's Job Board API serves it with `questions=true`. */

export interface BoardQuestion {
  label: string;
  required: boolean;
  description: string | null;
  fields: { name: string; type: string; values: { label: string; value: number | string }[] }[];
}

export function question(
  name: string,
  label: string,
  type = 'input_text',
  required = false,
  values: [string, number | string][] = [],
): BoardQuestion {
  const field = { name, type, values: values.map(([label, value]) => ({ label, value })) };
  return { label, required, description: null, fields: [field] };
}

export function sampleForm(): Record<string, unknown> & { questions: BoardQuestion[] } {
  const resume = question('resume', 'Resume/CV', 'input_file', true);
  resume.fields.push({ name: 'resume_text', type: 'textarea', values: [] });
  return {
    questions: [
      question('first_name', 'First Name', 'input_text', true),
      question('last_name', 'Last Name', 'input_text', true),
      question('email', 'Email', 'input_text', true),
      question('phone', 'Phone'),
      resume,
      {
        ...question('question_11', 'Are you allowed to work here?', 'multi_value_single_select', true, [
          ['Yes', 1],
          ['No', 0],
        ]),
        description: '<p>We can&#39;t sponsor <b>visas</b>.</p>',
      },
      question('question_12[]', 'Which offices suit you?', 'multi_value_multi_select', false, [
        ['Berlin', 121],
        ['Lisbon', 122],
      ]),
    ],
    location_questions: [
      question('longitude', 'Longitude', 'input_hidden', true),
      question('latitude', 'Latitude', 'input_hidden', true),
      question('location', 'Location'),
    ],
    compliance: [
      {
        type: 'eeoc',
        description: '&lt;p&gt;Answering is voluntary &amp;amp; confidential.&lt;/p&gt;',
        questions: [],
      },
      {
        type: 'eeoc',
        description: null,
        questions: [
          question('gender', 'Gender', 'multi_value_single_select', false, [
            ['Male', '1'],
            ['Female', '2'],
            ['Decline To Self Identify', '3'],
          ]),
          question('race', 'Race', 'multi_value_single_select', false, [
            ['Asian', '2'],
            ['Hispanic or Latino', '4'],
            ['White', '5'],
          ]),
        ],
      },
    ],
    demographic_questions: {
      header: 'About our applicants',
      description: '<p>These answers are kept apart from your application.</p>',
      questions: [
        {
          id: 31,
          label: 'Which languages did you grow up with?',
          required: null,
          type: 'multi_value_multi_select',
          answer_options: [
            { id: 311, label: 'English', free_form: false, decline_to_answer: false },
            { id: 312, label: 'Another language', free_form: true, decline_to_answer: false },
          ],
        },
      ],
    },
    data_compliance: [
      {
        type: 'gdpr',
        requires_consent: true,
        requires_processing_consent: true,
        requires_retention_consent: true,
        retention_period: 365,
        demographic_data_consent_applies: true,
      },
    ],
  };
}
