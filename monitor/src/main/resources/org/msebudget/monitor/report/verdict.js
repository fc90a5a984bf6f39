// The verdict, the table of means and the alerts.
/* global byId, element, replace, figure, place, prettyUnits, sentence, shortName, budgetsOf, WATTS */
/* exported showVerdict, showMeans, showAlerts, budgetRows */

const watts = (value) => `${figure(value, 3)} ${prettyUnits(WATTS)}`;

function finding({ status, worst, tolerance, checks }) {
  if (status === 'leaking') {
    const check = checks.find(({ scheme }) => scheme === worst.scheme);
    const when = check.leaking_since === null
      ? `In ${check.leaking_steps} of the steps, but no longer`
      : `Since step ${check.leaking_since}`;
    const several = checks.filter((one) => one.status === status).length > 1;
    return `${when}${several ? `, in ${worst.scheme}` : ''}: up to ${watts(worst.value)}, ` +
      `at ${place(worst.lat, worst.lon)} on ${worst.time}`;
  }
  return status === 'closed'
    ? `No scheme leaks more than ${watts(tolerance)} in any column or step.`
    : `No leak over ${watts(tolerance)} was found, but not all could be checked.`;
}

function notesOf(summary) {
  const convergence = summary.closure.global_flux_convergence;
  return !convergence?.exceeded ? summary.notes : [
    ...summary.notes,
    `The global mean of flux convergence is ${watts(convergence.mean)}, over its threshold of ` +
      `${figure(convergence.threshold)}. This is not part of the verdict.`,
  ];
}

function showVerdict(summary, layout) {
  const { status, checks } = summary.closure;
  const leaking = checks.filter((check) => check.status === 'leaking').map((check) => check.scheme);
  const state = summary.ended ? 'ended' : summary.stalled ? 'STALLED' : 'running';
  const headline = sentence(status) + (leaking.length > 0 ? `: ${leaking.join(', ')}` : '');
  const say = (id, text) => replace(byId(id), [new Text(text)]);
  document.title = `${summary.run}: ${status} · msebudget`;
  byId('verdict').className = `card ${status}`;
  say('closure', headline);
  say('finding', finding(summary.closure));
  say('progress', [
    summary.run,
    state,
    `${summary.steps} steps of ${figure(layout.step_seconds, 8)} s`,
    `${summary.start} to ${summary.end} (${summary.calendar})`,
  ].join(' · '));
  replace(byId('notes'), notesOf(summary).map((note) => element('li', '', note)));
  replace(byId('checks'), checks.map((check) =>
    element('li', check.status,
      element('b', '', check.scheme),
      element('span', '', check.status),
      element('small', 'muted', check.worst ? `worst ${watts(check.worst.value)}` : 'not checked'))));
}

/** A table's rows, by budget. `cellsOf` gives a term's cells, and `headings` are over them. */
function budgetRows(terms, headings, cellsOf) {
  return budgetsOf(terms).flatMap((group) => [
    element('tr', 'heading',
      element('th', '', group.title, ' ', element('small', 'muted', prettyUnits(group.terms[0].units))),
      ...headings.map((heading) => element('th', '', heading))),
    ...group.terms.map((term) => {
      const cells = cellsOf(term, group.terms).map((cell) => element('td', '', cell));
      const row = element('tr', '', element('th', '', shortName(term)), ...cells);
      row.dataset.term = term.name;
      row.title = `${term.name}: ${term.long_name}`;
      return row;
    }),
  ]);
}

function showMeans(summary, layout) {
  const terms = layout.terms.filter((term) => term.in_steps);
  replace(byId('means'), budgetRows(terms, layout.regions, (term) =>
    layout.regions.map((region) => figure(summary.area_means[term.name]?.[region]))));
}

function showAlerts(alerts) {
  const tone = ({ kind }) => (['leak_stopped', 'resumed'].includes(kind) ? 'closed' : 'leaking');
  const items = alerts.map((alert) => element('li', tone(alert), alert.message));
  replace(byId('alerts'), items.length > 0 ? items : [element('li', 'muted', 'None.')]);
}
