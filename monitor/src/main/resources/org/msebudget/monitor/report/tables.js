// The mean budget of the run, and the budget of one column.
/* global byId, element, replace, tabled, prettyUnits, shortName, budgetsOf, WATTS */
/* exported showMeans, showColumn */

const headingRow = (title, units, headings) =>
  element('tr', 'heading', element('th', '', title, ' ', element('small', 'muted', prettyUnits(units))),
    ...headings.map((heading) => element('th', '', heading)));

function termRow(className, label, name, cells) {
  const row = element('tr', className, element('th', '', label), ...cells.map((cell) => element('td', '', cell)));
  row.dataset.term = name;
  return row;
}

/** A table's rows, by budget. `cellsOf` gives a term's cells, and `headings` are over them. */
function budgetRows(terms, headings, cellsOf) {
  return budgetsOf(terms).flatMap((group) => [
    headingRow(group.title, group.terms[0].units, headings),
    ...group.terms.map((term) => {
      const row = termRow('', shortName(term), term.name, cellsOf(term, group.terms));
      row.title = `${term.name}: ${term.long_name}`;
      return row;
    }),
  ]);
}

const noiseOf = (term, layout) => (term.units === WATTS ? layout.noise : 0);

function showMeans(summary, layout, address) {
  const { regions } = layout;
  const mean = (name, region) => summary.area_means[name]?.[region] ?? NaN;
  const everyTerm = () => budgetRows(layout.terms.filter((term) => term.in_steps), regions, (term) =>
    regions.map((region) => tabled(mean(term.name, region) * (term.timesLv ? layout.lv : 1), noiseOf(term, layout))));
  const equations = () => layout.equations.flatMap(({ title, rows }) => [
    headingRow(title, WATTS, regions),
    ...rows.map(({ role, label, weights }, n) => {
      const sum = (region) => Object.entries(weights).reduce((all, [name, weight]) => all + weight * mean(name, region), 0);
      const sign = role !== 'addend' ? '' : n === 1 ? '= ' : '+ ';
      return termRow(role, sign + label, label, regions.map((region) => tabled(sum(region), layout.noise)));
    }),
  ]);
  replace(byId('means'), address.ticked('all-terms') ? everyTerm() : equations());
}

function signedBar(value, largest) {
  const bar = element('i', value > 0 ? 'gain' : 'loss');
  bar.style.width = `${Number.isFinite(value) ? (50 * Math.abs(value)) / largest : 0}%`;
  return element('div', 'signed', bar);
}

/** `limits` gives each check's tolerance by its term. */
function showColumn(layout, values, suffix, limits) {
  const valueOf = (term) => values[term.name + suffix];
  const terms = layout.terms.filter((term) => valueOf(term) !== undefined);
  const rows = budgetRows(terms, ['', ''], (term, group) => {
    const sizes = group.flatMap((one) => [Math.abs(valueOf(one)), limits.get(one.name)]);
    const largest = Math.max(layout.noise, Number.MIN_VALUE, ...sizes.filter(Number.isFinite));
    return [tabled(valueOf(term), noiseOf(term, layout)), signedBar(valueOf(term), largest)];
  });
  rows
    .filter(({ dataset: { term } }) => !suffix && Math.abs(values[term]) > limits.get(term))
    .forEach((row) => row.classList.add('leaking'));
  replace(byId('column'), rows);
}
