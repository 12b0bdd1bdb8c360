/** `key` follows `g` on the keyboard. The server lists the same paths, to serve them on a reload. */
export const SECTIONS = [
  { name: 'Overview', to: '/', key: 'o' },
  { name: 'Changes', to: '/changes', key: 'c' },
  { name: 'Endpoints', to: '/endpoints', key: 'e' },
  { name: 'AI Apply', to: '/apply', key: 'a' },
  { name: 'Find', to: '/find', key: 'f' },
  { name: 'Activity', to: '/activity', key: 'y' },
];
