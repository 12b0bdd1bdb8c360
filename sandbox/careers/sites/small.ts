/** Sites with the same three questions, and different ways to reach them. */
import { BASICS, form, input, type Site } from '../site.js';

const required = ['name', 'email'];

export const plain: Site = {
  required,
  pages: { '': (context) => `<h1>Designer</h1>${form(context, BASICS)}` },
};

/** The frame is added by an Apply button. */
export const framed: Site = {
  required,
  pages: {
    '': ({ base }) => `
      <h1>Account Executive</h1>
      <button onclick="slot.innerHTML = '<iframe width=600 height=400 src=${base}/form' + location.search + '></iframe>'">Apply now</button>
      <div id="slot"></div>
      <form id="contact" method="post" action="/contact">
        ${input('who', 'Name')}${input('from', 'Email', 'type="email"')}${input('text', 'Message')}<button>Send</button>
      </form>`,
    '/form': (context) => form(context, BASICS),
  },
};

export const captcha: Site = {
  required: [...required, 'g-recaptcha-response'],
  pages: {
    '': (context) =>
      form(
        context,
        `${BASICS}<iframe title="reCAPTCHA" src="${context.base}/challenge" width="304" height="78"></iframe>`,
      ),
    '/challenge': () => `<label><input type="checkbox"> I'm not a robot</label>`,
  },
};

export const login: Site = {
  required: [...required, 'session'],
  pages: {
    '': ({ base }) => `<h1>Controller</h1><a href="${base}/account">Apply</a>`,
    '/account': (context) =>
      form(
        context,
        input('email', 'Email', 'type="email"') + input('password', 'Password', 'type="password"'),
        'Sign in',
      ),
  },
};
