// The four verdicts, the leaks and their causes, and the alerts.
/* global byId, element, link, replace, figure, tabled, placeText, prettyUnits, sentence, WATTS, LAWS,
   lawOf, checksOf, addressFor */
/* exported showVerdict, showAlerts */

const watts = (value) => `${figure(value, 3)} ${prettyUnits(WATTS)}`;
const listed = (words) => [words.slice(0, -1).join(', '), words.at(-1)].filter(Boolean).join(' and ');
const leaks = ({ status }) => status === 'leaking';

/** All four verdicts, with the laws that share one together. */
function headline(closure) {
  const { core } = closure;
  const verdicts = LAWS.map((law) => {
    const { status, checks } = lawOf(closure, law);
    const schemes = checks.filter(leaks).map((check) => check.scheme);
    return { law, said: status + (schemes.length > 0 ? ` (${schemes.join(', ')})` : '') };
  });
  const physics = [...new Set(verdicts.map(({ said }) => said))].map((said) =>
    `${listed(verdicts.filter((one) => one.said === said).map(({ law }) => law))} ${said}`);
  return sentence([...physics, `core ${core.far_off ? 'far off' : core.status}`].join('; '));
}

function finding(closure) {
  const law = LAWS.find((one) => leaks(lawOf(closure, one)));
  if (!law) {
    return closure.status === 'closed'
      ? 'No scheme leaks more energy than its limit, in any column or step.'
      : 'No leak over its limit was found, but not all could be checked.';
  }
  const { worst, checks } = lawOf(closure, law);
  const check = checks.find(({ scheme }) => scheme === worst.scheme);
  const of = law === 'energy' ? '' : ` of ${law} (times Lv)`;
  if (check.leaking_steps === 0 && check.mean_tolerance !== null) {
    return `In the mean, ${check.scheme} leaks ${watts(check.mean)}${of}, ` +
      `and rounding explains no more than ${watts(check.mean_tolerance)}.`;
  }
  const when = check.leaking_since === null
    ? `In ${check.leaking_steps} of the steps, but no longer`
    : `Since step ${check.leaking_since}`;
  return `${when}${checks.filter(leaks).length > 1 ? `, in ${worst.scheme}` : ''}: up to ${watts(worst.value)}${of}, ` +
    `at ${placeText(worst)} on ${worst.time}`;
}

/** A core that is a little over its threshold is common, and one that is far off is a fault. */
const coreTone = (core) => (core.far_off ? 'far-off' : leaks(core) ? 'over' : core.status);

function lawTiles(closure) {
  const tile = (law, tone, word, limit) => {
    const item = element('li', tone, element('b', '', law), element('span', '', word),
      element('small', '', `limit ${watts(limit)}`));
    item.dataset.law = law;
    return item;
  };
  const { core } = closure;
  return [
    ...LAWS.map((law) => {
      const { status, tolerance } = lawOf(closure, law);
      return tile(law, status, status, tolerance);
    }),
    tile('core', coreTone(core), core.far_off ? 'far off' : core.status, core.threshold),
  ];
}

/** The checks that need a look, or all of them. */
function checkRows({ run, closure }, noise, all) {
  const row = (tone, label, verdict, values, limit, remark) =>
    element('tr', tone, element('th', '', label), element('td', '', verdict),
      ...values.map((value) => element('td', '', tabled(value, noise, 3))),
      element('td', '', figure(limit, 3)), element('td', 'remark', remark));
  const overUsual = (check) => Math.abs(check.worst?.value) > lawOf(closure, check.law).tolerance;
  const rows = [
    ...checksOf(closure).filter((check) => all || check.status !== 'closed' || overUsual(check)).map((check) => {
      const { worst } = check;
      const where = !(Math.abs(worst?.value) > noise) ? '' :
        link(addressFor(run, { check: check.term, at: 'worst' }), '', `step ${worst.step}, ${placeText(worst)}`);
      return row(check.status, `${check.scheme} (${check.law})`, check.status,
        [check.mean, check.rms, worst?.value], check.tolerance, where);
    }),
    ...closure.core.checks.filter((check) => all || leaks(check)).map((check) =>
      row(coreTone(check), `core (${check.law})`, check.far_off ? 'far off' : check.status,
        [check.mean, null, null], closure.core.threshold, 'global mean of dynamics and fixers')),
  ];
  const headings = [`Leak, ${prettyUnits(WATTS)}`, '', 'mean', 'RMS', 'worst', 'limit', 'water and mass times Lv'];
  return rows.length === 0 ? [] : [element('tr', 'heading', ...headings.map((text) => element('th', '', text))), ...rows];
}

function causeItems({ run, closure }, live) {
  const input = live ? `--run ${run} --bootstrap-server BROKER` : 'RECORDING';
  const isNew = (cause, n) => cause.replay && closure.causes.findIndex(({ replay }) => replay === cause.replay) === n;
  const items = closure.causes.map((cause, n) =>
    element('li', '', element('b', '', `Cause (${cause.kind}): `), cause.text,
      isNew(cause, n) ? element('code', '', `msebudget replay ${input} ${cause.replay} --out mended`) : ''));
  return !closure.core.far_off ? items : [...items,
    element('li', '', element('b', '', 'The core is far off. '), 'Check the time step, and where the snapshots are taken.')];
}

function showVerdict(summary, layout, address, live) {
  const { closure } = summary;
  const faulty = closure.core.far_off || LAWS.some((law) => leaks(lawOf(closure, law)));
  const state = summary.ended ? 'ended' : summary.stalled ? 'STALLED' : 'running';
  const say = (id, text) => replace(byId(id), [new Text(text)]);
  document.title = `${summary.run}: ${headline(closure)} · msebudget`;
  byId('verdict').dataset.tone = faulty ? 'leaking' : leaks(closure.core) ? 'over' : closure.status;
  say('closure', headline(closure));
  say('finding', finding(closure));
  say('progress', [
    summary.run,
    state,
    `${summary.steps} steps of ${figure(layout.step_seconds, 8)} s`,
    `${summary.start} to ${summary.end} (${summary.calendar})`,
  ].join(' · '));
  say('warning', summary.warning ? `${sentence(summary.warning)}.` : '');
  byId('warning').hidden = !summary.warning;
  replace(byId('laws'), lawTiles(closure));
  replace(byId('checks'), checkRows(summary, layout.noise, address.ticked('all-checks')));
  replace(byId('causes'), causeItems(summary, live));
  const notes = [summary, closure.water, closure.mass, closure.core].flatMap((part) => part.notes);
  replace(byId('notes'), notes.map((note) => element('li', '', note)));
}

function showAlerts(alerts) {
  const tone = ({ kind }) => (/leak_stopped$|^resumed$/.test(kind) ? 'closed' : 'leaking');
  const items = alerts.map((alert) => element('li', tone(alert), alert.message));
  replace(byId('alerts'), items.length > 0 ? items : [element('li', 'muted', 'None.')]);
}
