// Numbers, places and names as text, and the only ways that text enters the page.
/* exported byId, element, link, figure, tabled, place, prettyUnits, sentence, offer, covers, WATTS,
   replace, kilometres, planePlace, coordinatesOf, placeText */

const WATTS = 'W m-2';
const byId = (id) => document.getElementById(id);

/** Strings among the children become text nodes, never markup. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function link(href, className, ...children) {
  const anchor = element('a', className, ...children);
  anchor.href = href;
  return anchor;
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

/** A figure for a table, where rounding noise is 0. */
const tabled = (value, noise, digits) => figure(Math.abs(value ?? NaN) <= noise ? 0 : value, digits);

function degrees(value, positive, negative) {
  const size = Number(Math.abs(value).toFixed(3));
  return `${size}°${size === 0 ? '' : value < 0 ? negative : positive}`;
}

/** Either may be null. */
function place(lat, lon) {
  const parts = [lat !== null && degrees(lat, 'N', 'S'), lon !== null && degrees(lon, 'E', 'W')];
  return parts.filter(Boolean).join(' ');
}

const kilometres = (value) => `${Number(value.toFixed(4))} km`;
const planePlace = (y, x) => `x = ${kilometres(x)}, y = ${kilometres(y)}`;

/** The northward and the eastward coordinate of a place that the API gives. */
const coordinatesOf = (at) => (at.lat === null ? [at.y_km, at.x_km] : [at.lat, at.lon]);
const placeText = (at) => (at.lat === null ? planePlace : place)(...coordinatesOf(at));

function prettyUnits(units) {
  const raised = { '-1': '⁻¹', '-2': '⁻²', '-4': '⁻⁴', 2: '²' };
  return units === '1' ? '' : units.replace(/-?\d/g, (power) => raised[power] ?? power);
}

const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Sets a list's choices, as [value, text] pairs, and chooses `wanted` if it is among them. */
function offer(select, choices, wanted, otherwise = choices[0]?.[0]) {
  replace(select, choices.map(([value, text]) => new Option(text, value)));
  const chosen = choices.some(([value]) => value === wanted) ? wanted : (otherwise ?? '');
  if (select.value !== chosen) select.value = chosen;
  return chosen;
}

/** What a step or window holds, in words. */
function covers(frame) {
  if (frame.period === 'step') return `step ${frame.step}, ${frame.label}${frame.kept ? ' (a kept copy of a few terms)' : ''}`;
  const steps = `${frame.steps} step${frame.steps === 1 ? '' : 's'}`;
  const [years, whole] = frame.period === 'season_mean' ? [' of all years', 'seasons'] : ['', frame.period];
  return `${frame.label}${years}, ${steps}${frame.complete ? '' : ` (part of the ${whole})`}`;
}
