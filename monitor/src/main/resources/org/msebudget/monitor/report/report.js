// The report: draws from the data in its own file.
/* global byId, element, viewOf, showTrouble */

const data = JSON.parse(byId('data').textContent);

/** Big-endian floats in Base64. A field with no value at all is not stored. */
function decode(text = '') {
  const bytes = new DataView(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
  return Array.from({ length: bytes.byteLength / 4 }, (_, n) => bytes.getFloat32(4 * n));
}

const indexOf = ({ row, col }) => row * (data.layout.plane?.x_km ?? data.layout.lon).length + col;

function columnOf(frame, cell) {
  const at = indexOf(cell);
  return { values: Object.fromEntries(Object.entries(frame.fields).map(([name, text]) => [name, decode(text)[at]])) };
}

/** The days that have maps, with a gap after each that the next does not follow. */
function daysIn(cell, names) {
  const frames = data.windows.day.map((label) => data.frames[label]).flatMap((frame, n, all) =>
    (all[n + 1]?.day > frame.day + 1 ? [frame, { day: frame.day + 1, label: '', fields: {} }] : [frame]));
  return {
    day: frames.map((frame) => frame.day),
    time: frames.map((frame) => frame.label),
    fields: Object.fromEntries(names.map((name) => [name, frames.map((frame) => decode(frame.fields[name])[indexOf(cell)])])),
  };
}

const source = {
  live: false,
  thinned: data.thinned,
  windows: () => data.windows,
  series: (region) => data.series[region],
  evidence: (check) => data.evidence[check],
  hasStep: (step, field) => Boolean(data.frames[`step:${step}`]?.fields[field]),
  days: daysIn,
  transportWindows: () => Object.keys(data.transport),
  transport: (at) => data.transport[at],
  compositeRegions: (layout) => Object.keys(data.composites[layout.composites[0]]),
  composite: (by, region) => data.composites[by][region],
  maps(at, fields, cell) {
    const frame = data.frames[at];
    return {
      ...frame,
      fields: Object.fromEntries(fields.map((name) => [name, decode(frame.fields[name])])),
      column: cell && columnOf(frame, cell),
    };
  },
};

byId('live-only').hidden = true;
byId('report-only').hidden = false;
byId('omissions').append(...data.omissions.map((text) => element('li', '', text)));
const draw = viewOf(source, data.layout, redraw);

function redraw() {
  draw(data.summary, true).catch((error) => showTrouble(`The report cannot be drawn: ${error.message}`));
}

redraw();
