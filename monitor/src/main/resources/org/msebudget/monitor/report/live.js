// The live page: asks the API twice a second, and draws again when the run has moved.
/* global byId, element, link, replace, addressedRun, addressFor, viewOf, showTrouble, showAlerts */

const POLL_MILLIS = 500;
const PATIENCE_MILLIS = 30000;

/** After the last change, one more drawing picks up what other topics had not yet shown. */
const SETTLE_MILLIS = 1500;

async function ask(path, parameters = {}) {
  const url = `api/v1/${path}?${new URLSearchParams(parameters)}`;
  const reply = await fetch(url, { signal: AbortSignal.timeout(PATIENCE_MILLIS) }).catch(() => {
    throw new Error('msebudget does not answer');
  });
  const body = await reply.json();
  if (!reply.ok) throw Object.assign(new Error(body.error), { status: reply.status });
  return body;
}

function sourceOf(run) {
  const path = (name) => `runs/${encodeURIComponent(run)}/${name}`;
  return {
    live: true,
    path,
    windows: () => ask(path('windows')),
    series: (region) => ask(path('series'), { region }),
    evidence: (check) => ask(path('evidence'), { check }),
    hasStep: () => true,
    days: (cell, fields, at) => ask(path('days'), { ...cell, fields: fields.join(), ...(at ? { at } : {}) }),
    transportWindows: (windows) => ['year', 'season_mean', 'season', 'month'].flatMap((period) => windows[period]),
    transport: (at) => ask(path('transport'), { at }),
    compositeRegions: (layout) => layout.regions,
    composite: (by, region) => ask(path('composite'), { by, region }),
    maps: (at, fields, cell) => ask(path('maps'), { at, fields: fields.join(), ...cell }),
  };
}

function showRuns(runs, chosen) {
  replace(byId('runs'), runs.map(({ run, closure, laws, stalled }) => {
    const others = ['water', 'mass'].filter((law) => laws[law] === 'leaking').map((law) => `${law} leaking`);
    const state = element('small', '', [closure, ...others, ...(stalled ? ['stalled'] : [])].join(', '));
    const anchor = link(addressFor(run), others.length > 0 ? 'leaking' : closure, run, state);
    if (run === chosen) anchor.setAttribute('aria-current', 'page');
    return anchor;
  }));
}

function showDisk(disk) {
  const size = (bytes) => (bytes < 2 ** 30 ? `${Math.floor(bytes / 2 ** 20)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`);
  const intake = {
    held_back: '; publishers are held back, and no step is lost',
    full: '; it is full, and publishers wait until you delete a run or make room',
  };
  byId('disk').textContent = disk ? `Disk: ${size(disk.used_bytes)} of ${size(disk.limit_bytes)}${intake[disk.intake] ?? ''}` : '';
  byId('disk').className = disk?.intake === 'full' ? 'banner' : 'muted';
}

function showFiles(source, { files }) {
  const file = (name) => link(`api/v1/${source.path(`files/${name}`)}`, '', name);
  const kinds = { area: 'Area means', transport: 'Northward transport', composites: 'Composites' };
  const kindOf = (name) => kinds[name.match(/^[a-z]+/)[0]] ?? 'Maps';
  byId('files').replaceChildren(...[...new Set(files.map(kindOf))].map((kind) =>
    element('li', '', element('span', 'muted', kind), ...files.filter((name) => kindOf(name) === kind).map(file))));
}

let current = null;
let touched = false;
let wake = () => {};

function redraw() {
  touched = true;
  wake();
}

/** The run in the address, else the one on show, else the one that moved last. */
function chooseRun(runs) {
  const newest = runs.reduce((a, b) => (b.updated_at > a.updated_at ? b : a), runs[0]);
  return addressedRun() || current?.run || newest?.run;
}

async function open(run) {
  const source = sourceOf(run);
  const layout = await ask(source.path('layout'));
  showFiles(source, layout);
  return { run, source, draw: viewOf(source, layout, redraw), seen: '', settleAt: Infinity };
}

async function refresh() {
  const { runs, disk } = await ask('runs');
  showDisk(disk);
  const run = chooseRun(runs);
  showRuns(runs, run);
  if (run !== current?.run) byId('run').hidden = true;
  if (!runs.some((one) => one.run === run)) {
    current = null;
    return run ? `There is no run ${run} here yet.` : 'No run has been published yet. This page will show the first.';
  }
  // A run that replaces another has its id, and perhaps another grid.
  // The land and a mesh are whole only once every patch has been opened, which a first step proves.
  const { generation, steps } = runs.find((one) => one.run === run);
  const version = `${generation} ${steps > 0}`;
  if (run !== current?.run || version !== current.version) current = { ...await open(run), version };
  const summary = await ask(current.source.path('summary'));
  const text = JSON.stringify(summary);
  const moved = text !== current.seen;
  const thorough = touched || performance.now() > current.settleAt;
  if (moved || thorough) {
    touched = false;
    current.seen = '';
    await current.draw(summary, thorough);
    showAlerts((await ask(current.source.path('alerts'))).alerts);
    current.seen = text;
    current.settleAt = moved ? performance.now() + SETTLE_MILLIS : Infinity;
  }
  return '';
}

async function follow() {
  for (;;) {
    const began = performance.now();
    let failed = false;
    try {
      showTrouble(await refresh());
    } catch (error) {
      failed = true;
      showTrouble(`Not live: ${error.message}. What is shown may be out of date; trying again.`);
    }
    const pause = touched && !failed ? 0 : Math.max(100, POLL_MILLIS - (performance.now() - began));
    await new Promise((resolve) => {
      wake = resolve;
      setTimeout(resolve, pause);
    });
  }
}

window.onhashchange = redraw;
follow();
