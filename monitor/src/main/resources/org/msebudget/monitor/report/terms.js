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
function shortName(term) {
  if (term.is_flux) return term.name + (term.timesLv ? ' × Lv' : '');
  const [, kind, scheme] = term.name.match(/^[a-z]+_(increment|leak)_(.*)$/) ?? [];
  if (kind) return kind === 'leak' ? `leak of ${scheme}` : `added by ${scheme}`;
  return term.name.replace(/^(mse|dse|water|mass|ke)_/, '').replaceAll('_', ' ');
}

/** The terms in the groups that lists and tables show; the first that fits takes a term. */
function budgetsOf(terms) {
  const groups = [
    ['MSE budget', /^mse_(tendency|increment_.*|fixer)$/],
    ['Closure', /^mse_(leak_.*|residual|gap)$/],
    ['Fluxes', /^flux:/],
    ['MSE transport', /^(energy_flux_convergence|mse_(flux_convergence|horizontal_advection|mass_term|vertical_advection(_direct)?))$/],
    ['DSE budget', /^dse_/],
    ['Water budget × Lv', /^water_/],
    ['Mass budget × Lv', /^mass_/],
    ['Kinetic energy', /^ke_/],
    ['Column MSE', /^column_mse$/],
    ['Column water', /^column_water$/],
    ['Mean squares of the estimates', /^mse_mean_square_/],
    ['Ratios', /^gms_|_sign_differs$/],
    ['Conventional estimates', /^mse_/],
    ['Other terms', /./],
  ];
  const groupOf = (term) => groups.find(([, pattern]) => pattern.test(term.is_flux ? 'flux:' : term.name));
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
