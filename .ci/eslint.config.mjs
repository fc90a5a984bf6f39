const browser = ['document', 'window', 'location', 'fetch', 'performance', 'setTimeout', 'atob',
  'devicePixelRatio', 'getComputedStyle', 'Option', 'Text', 'URLSearchParams', 'AbortSignal'];
const rules = ['no-undef', 'no-unused-vars', 'no-redeclare', 'no-shadow', 'no-unreachable',
  'no-dupe-keys', 'no-const-assign', 'no-self-assign', 'no-self-compare', 'no-fallthrough',
  'no-unsafe-optional-chaining', 'no-constant-binary-expression', 'no-useless-escape', 'no-var',
  'prefer-const', 'eqeqeq', 'array-callback-return', 'use-isnan', 'no-eval', 'no-implied-eval',
  'no-new-func'];
// Users' text must stay text, so nothing may parse a string as markup.
const markup = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'write'];

export default [{
  files: ['**/*.js'],
  languageOptions: {
    sourceType: 'script',
    globals: Object.fromEntries(browser.map((name) => [name, 'readonly'])),
  },
  rules: {
    ...Object.fromEntries(rules.map((name) => [name, 'error'])),
    'no-restricted-properties': ['error', ...markup.map((property) => ({ property }))],
  },
}];
