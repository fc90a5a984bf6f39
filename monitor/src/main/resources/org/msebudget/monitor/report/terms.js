// A run's terms and checks as the page names, groups and scales them.
/* global WATTS */
/* exported shortName, budgetsOf, inWatts, LAWS, lawOf, checksOf, focusOf */

const LAWS = ['energy', 'water', 'mass'];
const lawOf = (closure, law) => (law === 'energy' ? closure : closure[law]);

const checksOf = (closure) =>
  LAWS.flatMap((law) => lawOf(closure, law).checks.map((check) => ({ ...check, law })));

/** The check that the reader has chosen, else the worst of the first law that leaks, else none. */
function focusOf(closure, address) {
  const seen = checksOf(closure).filter((check) => check.worst);
  const law = LAWS.find((one) => lawOf(closure, one).status === 'leaking');
  return seen.find((check) => check.term === address.get('check')) ??
    seen.find((check) => check.law === law && check.scheme === lawOf(closure, law).worst?.scheme);
}

/** A term's name within its budget. */
const shortName = (term) => term.short_name + (term.is_flux && term.timesLv ? ' × Lv' : '');

/** The terms in the groups that lists and tables show: each has a title, a role and subjects. One with no role takes the rest of its subject. */
function budgetsOf(terms) {
  const groups = [
    ['MSE budget', 'budget', 'mse'],
    ['Closure', 'closure', 'mse'],
    ['Fluxes', 'flux'],
    ['MSE transport', 'transport', 'mse', 'energy'],
    ['DSE budget', null, 'dse'],
    ['Water budget × Lv', null, 'water'],
    ['Mass budget × Lv', null, 'mass'],
    ['Kinetic energy', null, 'ke'],
    ['Column MSE', 'content', 'mse'],
    ['Column water', 'content', 'water'],
    ['Ratios', 'ratio'],
    ['Conventional estimates', 'estimate'],
    ['Other terms', 'conversion'],
  ];
  const fits = (term, role, subjects) => term.role === role && (subjects.length === 0 || subjects.includes(term.subject));
  // The fixers' sum repeats what each of them adds, and would count twice in the budget.
  const repeats = (term) => term.subject === 'mse' && term.kind === 'fixer';
  const groupOf = (term) => (repeats(term) ? groups.at(-1) : groups.find(([, role, ...subjects]) => fits(term, role, subjects))) ??
    groups.find(([, role, subject]) => role === null && subject === term.subject);
  return groups
    .map((group) => ({ title: group[0], terms: terms.filter((term) => groupOf(term) === group) }))
    .filter((group) => group.terms.length > 0);
}

/** A layout and its source with water and mass times Lv, as the terminal has them. */
function inWatts(given, source) {
  const terms = given.terms.map((term) =>
    (term.units === 'kg m-2 s-1' ? { ...term, units: WATTS, timesLv: true } : term));
  const scaled = new Set(terms.filter((term) => term.timesLv).flatMap(({ name }) => [name, `${name}_daily_std`]));
  const times = (value) => (Array.isArray(value) ? value.map(times) : value === null ? null : value * given.lv);
  const convert = (byName) => Object.fromEntries(
    Object.entries(byName).map(([name, value]) => [name, scaled.has(name) ? times(value) : value]));
  return [{ ...given, terms }, {
    ...source,
    async maps(...request) {
      const frame = await source.maps(...request);
      const column = frame.column && { ...frame.column, values: convert(frame.column.values) };
      return { ...frame, fields: convert(frame.fields), column };
    },
    async series(region) {
      const series = await source.series(region);
      return { ...series, terms: convert(series.terms) };
    },
  }];
}
