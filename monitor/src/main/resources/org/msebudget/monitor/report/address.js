// The reader's choices, kept in the address as #RUN?key=value, so that a link gives the same view.
/* global byId, offer */
/* exported addressedRun, addressOf, addressFor */

function addressParts() {
  const [run, query = ''] = location.hash.slice(1).split(/\?(.*)/);
  return { run: run.replaceAll('%2B', '+'), choices: new URLSearchParams(query) };
}

const addressedRun = () => addressParts().run;

function addressFor(run, choices = {}) {
  const query = String(new URLSearchParams(choices)).replaceAll('%2C', ',').replaceAll('%3A', ':');
  return `#${encodeURIComponent(run)}${query && `?${query}`}`;
}

/** The choices for one run. `redraw` is called when one changes. */
function addressOf(run, redraw) {
  const get = (key) => addressParts().choices.get(key);

  /** An empty value takes a choice back. */
  function set(changes) {
    const all = Object.entries({ ...Object.fromEntries(addressParts().choices), ...changes });
    window.history.replaceState(null, '', addressFor(run, all.filter(([, value]) => value)));
    redraw();
  }

  /** Fills the list whose id is `key` with [value, text] pairs, and gives the value chosen. */
  function list(key, choices, otherwise) {
    const select = byId(key);
    select.onchange = () => set({ [key]: select.value });
    return offer(select, choices, get(key), otherwise);
  }

  /** Whether the box whose id is `key` is ticked. */
  function ticked(key) {
    const box = byId(key);
    box.onchange = () => set({ [key]: box.checked ? '1' : '' });
    box.checked = get(key) === '1';
    return box.checked;
  }
  return { run, get, set, list, ticked };
}
