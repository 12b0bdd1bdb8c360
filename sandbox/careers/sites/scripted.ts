import { choices, input, type Site } from '../site.js';

const dropdown = (name: string, label: string, options: string[]): string => `
  <div><div id="${name}-label">${label}</div>
    <div role="combobox" tabindex="0" aria-expanded="false" aria-labelledby="${name}-label"
      data-name="${name}" data-options="${options.join('|')}">Select…</div></div>`;

/** Its content is in the page only while the answer to `name` is one of `values`. */
const when = (name: string, values: string, content: string): string =>
  `<div data-when="${name}" data-is="${values}"><template>${content}</template></div>`;

const FIELDS = `
  ${input('name', 'Full name *')}
  ${input('email', 'Email *', 'type="email"')}
  <div><span>Resume *</span><input type="file" name="resume" hidden><button type="button">Attach</button></div>
  ${dropdown('permit', 'Do you have a work permit? *', ['Yes', 'No', 'Applied for'])}
  ${when(
    'permit',
    'No',
    choices('radio', 'sponsor', 'Do you need sponsorship? *', ['Yes', 'No']) +
      when('sponsor', 'Yes', input('visa', 'Which visa? *')),
  )}
  ${choices('checkbox', 'teams', 'Which teams interest you?', ['Platform', 'Mobile', 'Web'])}
  ${when('teams', 'Mobile|Web', input('portfolio', 'Link to an app that you built'))}
  <label><input type="checkbox" name="employed"> I am employed at present</label>
  ${when('employed', 'on', input('notice', 'Notice period in weeks', 'type="number"'))}`;

const SCRIPT = `
  const picked = {};
  function answers() {
    const data = new FormData();
    for (const [name, value] of Object.entries(picked)) data.append(name, value);
    for (const field of app.querySelectorAll('input')) {
      if (/radio|checkbox/.test(field.type) && !field.checked) continue;
      data.append(field.name, field.files?.[0] ?? field.value);
    }
    return data;
  }
  function update() {
    for (const slot of app.querySelectorAll('[data-when]')) {
      const shown = answers().getAll(slot.dataset.when).some((value) => slot.dataset.is.split('|').includes(value));
      const [template, ...content] = slot.children;
      if (!shown) content.forEach((element) => element.remove());
      else if (content.length === 0) slot.append(template.content.cloneNode(true));
    }
  }
  function closeList() {
    document.querySelector('[role=listbox]')?.remove();
    app.querySelector('[aria-expanded=true]')?.setAttribute('aria-expanded', 'false');
  }
  app.addEventListener('change', () => setTimeout(update, 60));
  app.addEventListener('keydown', (event) => event.key === 'Escape' && closeList());
  app.addEventListener('mousedown', ({ target }) => {
    closeList();
    if (!target.dataset.options) return;
    target.setAttribute('aria-expanded', 'true');
    const list = document.body.appendChild(document.createElement('ul'));
    list.role = 'listbox';
    list.innerHTML = target.dataset.options.split('|').map((text) => '<li role="option">' + text).join('');
    list.onclick = (event) => {
      target.textContent = picked[target.dataset.name] = event.target.textContent;
      closeList();
      update();
    };
  });
  async function send() {
    const response = await fetch(app.dataset.action, { method: 'POST', body: answers() });
    app.innerHTML = await response.text();
  }
  fetch(location.pathname + '/fields').then((response) => response.text()).then((html) => (app.innerHTML = html));`;

/** Drawn by a script, with no form element, a dropdown of its own, and questions that follow answers. */
export const scripted: Site = {
  required: ['name', 'email', 'resume', 'permit'],
  pages: {
    '': ({ action }) =>
      `<h1>Mobile Engineer</h1><div id="app" data-action="${action}">Loading…</div><script>${SCRIPT}</script>`,
    '/fields': ({ added }) => `${FIELDS}${added}<button onclick="send()">Send application</button>`,
  },
};
