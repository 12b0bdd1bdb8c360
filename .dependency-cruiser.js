const PRODUCT = [
  'core',
  'workflows',
  'activities',
  'forms',
  'connectors',
  'store',
  'client',
  'server',
  'workers',
];

/** What each folder may import besides itself: folders or files, and under `types` those for `import type` only. */
const LAYERS = {
  core: {},
  workflows: { code: ['core'], types: ['activities'] },
  activities: { code: ['core', 'forms', 'connectors', 'store'] },
  forms: { code: ['core', 'connectors'] },
  connectors: { code: ['core'] },
  store: { code: ['core'] },
  client: { code: ['core', 'store', 'workflows/messages'] },
  server: { code: ['core', 'store', 'client', 'connectors'] },
  workers: { code: PRODUCT },
  // It must load no Temporal, Postgres or browser code.
  sdk: { code: ['core', 'client/realtime'] },
  examples: {},
  cli: { code: [...PRODUCT, 'sandbox'] },
  testing: { code: [...PRODUCT, 'sandbox', 'sdk', 'cli/try'] },
  console: {
    code: [
      'core/forms',
      'core/integrations/ids',
      'core/projection/describe',
      'core/privacy/facets',
      'core/changes/keys',
    ],
    types: ['core', 'server'],
  },
  // A stand-in that shared code with a connector could share its mistakes.
  sandbox: {},
};

const anyOf = (paths) => `^(${paths.join('|')})(/|\\.tsx?$)`;

function rulesFor([folder, { code = [], types = [] }]) {
  const rule = { severity: 'error', from: { path: anyOf([folder]) } };
  const local = { dependencyTypes: ['local'] };
  return [
    { ...rule, name: `${folder}-layer`, to: { ...local, pathNot: anyOf([folder, ...code, ...types]) } },
    ...types.map((other) => ({
      ...rule,
      name: `${folder}-only-types-of-${other}`,
      to: { path: anyOf([other]), pathNot: anyOf([folder, ...code]), dependencyTypesNot: ['type-only'] },
    })),
  ];
}

export default {
  forbidden: [
    ...Object.entries(LAYERS).flatMap(rulesFor),
    {
      name: 'no-cycles',
      severity: 'error',
      from: { path: anyOf(Object.keys(LAYERS)) },
      to: { circular: true },
    },
  ],
  options: {
    // Imports of types count too: they tie files together for a reader all the same.
    tsPreCompilationDeps: true,
    doNotFollow: '^(node_modules|dist|coverage|test|\\.releases)(/|$)',
    skipAnalysisNotInRules: true,
  },
};
