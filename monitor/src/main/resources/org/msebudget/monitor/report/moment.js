// The step or window that the large map shows.
/* global byId, offer */
/* exported momentOf */

const PERIODS = [['worst', 'Worst step'], ['latest', 'Latest step'], ['step', 'Step number'],
  ['day', 'Day'], ['month', 'Month'], ['season', 'Season'], ['season_mean', 'Season, all years'], ['year', 'Year']];

/**
 * Brings the lists into line with the address and with what the run has. It gives the period, and
 * `at` as the API takes it. In the address, `at` is a period, a window's label or step:NUMBER.
 */
function momentOf({ source, address, summary, windows, term, focus }) {
  const wanted = address.get('at') ?? '';
  const worst = focus?.worst;
  const has = ([key]) => {
    if (key in windows) return windows[key].length > 0 && (term.in_seasons || !key.startsWith('season'));
    return term.in_steps && (key === 'worst' ? worst && source.hasStep(worst.step, term.name) : source.live);
  };
  const periods = PERIODS.filter(has);
  const usual = ['worst', 'latest', worst ? 'day' : 'year'].find((key) => periods.some(([one]) => one === key));
  const named = Object.keys(windows).find((key) => windows[key].includes(wanted)) ?? wanted.split(':')[0];
  const period = offer(byId('period'), periods, named, usual);

  const labels = windows[period] ?? [];
  const ofLeak = !source.live && labels.find((one) => worst?.time.replace(' ', '-').startsWith(`${one}-`));
  const label = offer(byId('window'), labels.map((one) => [one, one]), wanted, ofLeak || labels.at(-1));
  byId('window').hidden = labels.length === 0;

  const number = byId('step');
  const last = Math.max(0, summary.last_step ?? 0);
  const step = wanted.match(/^step:(\d+)$/)?.[1] ?? worst?.step ?? last;
  number.hidden = period !== 'step';
  number.max = last;
  if (document.activeElement !== number) number.value = step;

  byId('period').onchange = ({ target }) => address.set({ at: target.value === 'step' ? `step:${step}` : target.value });
  byId('window').onchange = ({ target }) => address.set({ at: target.value });
  number.onchange = () => address.set({ at: `step:${Math.max(0, Math.round(Number(number.value)))}` });
  return { period, at: { worst: `step:${worst?.step}`, latest: 'latest', step: `step:${step}` }[period] ?? label };
}
