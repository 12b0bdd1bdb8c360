import { choices, input, type Site } from '../site.js';

const SCRIPT = `
  const data = new FormData();
  const steps = [...document.querySelectorAll('template')];
  let at = 0;
  function show() {
    wizard.replaceChildren(steps[at].content.cloneNode(true));
    if (data.get('student') !== 'Yes') wizard.querySelector('#studies')?.remove();
  }
  wizard.onsubmit = async (event) => {
    event.preventDefault();
    for (const [name, value] of new FormData(wizard)) data.append(name, value);
    const isLast = at === steps.length - 1;
    const response = await fetch(isLast ? wizard.action : location.pathname + '/draft', { method: 'POST', body: data });
    if (isLast) document.body.innerHTML = await response.text();
    else if (response.ok) show(at++);
  };
  show();`;

/** Each step exists only once the one before is valid and has been saved as a draft. Step 2 follows step 1. */
export const wizard: Site = {
  required: ['first_name', 'last_name', 'email', 'resume'],
  pages: {
    '': ({ action, added }) => `
      <h1>Data Analyst</h1><form id="wizard" action="${action}"></form>
      <template><h2>Contact</h2><p>Step 1 of 3</p>
        ${input('first_name', 'First name', 'required')}${input('last_name', 'Last name', 'required')}
        ${input('email', 'Email', 'type="email" required')}
        ${choices('radio', 'student', 'Are you a student?', ['Yes', 'No'])}<button>Next</button></template>
      <template><h2>Experience</h2><p>Step 2 of 3</p>
        ${input('resume', 'CV', 'type="file" required')}${choices('radio', 'sql', 'Do you know SQL?', ['Yes', 'No'])}
        <div id="studies">${input('subject', 'What do you study?', 'required')}</div>
        ${added}<button>Continue</button></template>
      <template><h2>Review</h2><p>Thank you! Once your application is submitted, you cannot change it.</p>
        <button>Submit</button></template>
      <script>${SCRIPT}</script>`,
    '/draft': () => 'Saved',
  },
};
