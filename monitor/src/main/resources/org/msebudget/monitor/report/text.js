// Numbers, places and names as text, and the only ways that text enters the page.
/* exported byId, element, figure, place, prettyUnits, shortName, sentence, offer, covers,
   WATTS, budgetsOf, replace */

const WATTS = 'W m-2';
const byId = (id) => document.getElementById(id);

/** Strings among the children become text nodes, never markup. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** Leaves equal content alone, so that a selection, a click or a tooltip survives a refresh. */
function replace(parent, children) {
  const old = parent.childNodes;
  if (old.length !== children.length || children.some((child, n) => !child.isEqualNode(old[n]))) {
    parent.replaceChildren(...children);
  }
}

function figure(value, digits = 4) {
  if (!Number.isFinite(value)) return '–';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= 1e-3 && size < 1e6);
  return (plain ? String(rounded) : rounded.toExponential()).replace('e+', 'e').replaceAll('-', '−');
}

function degrees(value, positive, negative) {
  const size = Number(Math.abs(value).toFixed(3));
  return `${size}°${size === 0 ? '' : value < 0 ? negative : positive}`;
}

/** Either may be null. */
function place(lat, lon) {
  const parts = [lat !== null && degrees(lat, 'N', 'S'), lon !== null && degrees(lon, 'E', 'W')];
  return parts.filter(Boolean).join(' ');
}

function prettyUnits(units) {
  const raised = { '-1': '⁻¹', '-2': '⁻²', '-4': '⁻⁴', 2: '²' };
  return units === '1' ? '' : units.replace(/-?\d/g, (power) => raised[power] ?? power);
}

const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A term's name within its budget. */
function shortName(term) {
  const [, kind, scheme] = term.name.match(/^[a-z]+_(increment|leak)_(.*)$/) ?? [];
  if (kind) return kind === 'leak' ? `leak of ${scheme}` : `added by ${scheme}`;
  return term.name.replace(/^(mse|dse|water|ke)_/, '').replaceAll('_', ' ');
}

/** The terms in the groups that lists and tables show; the first that fits takes a term. */
function budgetsOf(terms) {
  const groups = [
    ['MSE budget', /^mse_(tendency|increment_.*)$/],
    ['Closure', /^mse_(leak_.*|residual|gap)$/],
    ['MSE transport', /^mse_(flux_convergence|horizontal_advection|mass_term|vertical_advection(_direct)?)$/],
    ['DSE budget', /^dse_/],
    ['Water budget', /^water_/],
    ['Kinetic energy', /^ke_/],
    ['Mean squares of the estimates', /^mse_mean_square_/],
    ['Ratios', /^gms_|_sign_differs$/],
    ['Conventional estimates', /^mse_/],
    ['Other terms', /./],
  ];
  const groupOf = (term) => groups.find(([, pattern]) => pattern.test(term.name));
  return groups
    .map((group) => ({ title: group[0], terms: terms.filter((term) => groupOf(term) === group) }))
    .filter((group) => group.terms.length > 0);
}

/** Sets a list's choices, as [value, text] pairs, and keeps what is chosen if it is among them. */
function offer(select, choices, otherwise = choices[0]?.[0]) {
  const chosen = select.value;
  replace(select, choices.map(([value, text]) => new Option(text, value)));
  const wanted = choices.some(([value]) => value === chosen) ? chosen : (otherwise ?? '');
  if (select.value !== wanted) select.value = wanted;
}

/** What a step or window holds, in words. */
function covers(frame) {
  if (frame.period === 'step') return `step ${frame.step}, ${frame.label}`;
  const steps = `${frame.steps} step${frame.steps === 1 ? '' : 's'}`;
  return `${frame.label}, ${steps}${frame.complete ? '' : ` (part of the ${frame.period})`}`;
}
