import { choices, form, input, select, type Site } from '../site.js';

/** Rendered on the server, among a search form, a newsletter form, a cookie banner and two honeypots. */
export const classic: Site = {
  required: ['token', 'first_name', 'last_name', 'email', 'resume', 'privacy'],
  pages: {
    '': (context) => `
      <header><form role="search"><input name="q" placeholder="Search jobs"><button>Search</button></form></header>
      <h1>Backend Engineer</h1>
      <p>Thank you for your interest. We take applications until the position is filled.</p>
      ${form(
        context,
        `<input type="hidden" name="token" value="${Math.random()}">
        <h2>About you</h2>
        ${input('first_name', 'First name *')}
        <label>Last name <input name="last_name" required></label>
        <div><span id="mail">Email address</span><input name="email" type="email" aria-labelledby="mail" aria-required="true"></div>
        <div><input name="phone" type="tel" placeholder="Phone number" maxlength="20"></div>
        ${select('country', 'Country', { de: 'Germany', fr: 'France', us: 'United States' })}
        <div style="position: absolute; left: -9999px">${input('website', 'Website')}</div>
        ${input('fax', 'Leave this field blank')}
        <h2>Your application</h2>
        <div><label for="resume">Resume *</label><input id="resume" name="resume" type="file"><small>PDF only.</small></div>
        <table><tr><td>Years of experience</td><td><input name="years" type="number" min="0"></td></tr></table>
        ${input('start', 'Earliest start date', 'type="date"')}
        ${choices('radio', 'remote', 'Do you want to work remotely?', ['Yes', 'No'])}
        ${choices('checkbox', 'languages', 'Which languages do you use?', ['Go', 'Rust', 'TypeScript'])}
        <div><label for="why">Why us?</label><textarea id="why" name="why"></textarea></div>
        ${input('referrer_email', 'Email of the person who referred you', 'type="email"')}
        <label><input type="checkbox" name="news" checked> Send me your newsletter</label>
        <label><input type="checkbox" name="privacy" required> I accept the <a href="/privacy">privacy policy</a></label>`,
      )}
      <footer><form method="post" action="/newsletter">
        <input name="email" type="email" placeholder="Your email"><button>Subscribe</button>
      </form></footer>
      <div id="cookie-banner" style="position: fixed; inset: 0; background: white">
        We use cookies.
        <button onclick="document.cookie = 'cookies=all'; this.parentNode.remove()">Accept all</button>
        <button onclick="document.cookie = 'cookies=none'; this.parentNode.remove()">Reject all</button>
      </div>`,
  },
};
