// Colour scales, and canvases that are sharp on any screen.
/* global figure, prettyUnits */
/* exported scaleOf, drawKey, surface, roundUp, MISSING, INK */

// After ColorBrewer's RdBu and YlGnBu, by Cynthia Brewer, which colour-blind readers can tell apart.
const DIVERGING = ['053061', '2166ac', '4393c3', '92c5de', 'd1e5f0', 'f7f7f7', 'fddbc7', 'f4a582',
  'd6604d', 'b2182b', '67001f'];
const SEQUENTIAL = ['fbfbf3', 'edf8b1', 'c7e9b4', '7fcdbb', '41b6c4', '1d91c0', '225ea8', '253494'];
const MISSING = [176, 176, 176];
const INK = '#1b2430';

function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  // The slack keeps a value that is round but for its last bits from taking the next size.
  return power * [1, 1.5, 2, 3, 4, 5, 6, 8, 10].find((step) => step * power >= value * (1 - 1e-5));
}

/** Ends around these that are a round step apart, four times over. */
function roundEnds(least, most) {
  const unit = 10 ** Math.floor(Math.log10((most - least) / 4));
  const low = Math.floor(least / unit) * unit;
  return [low, low + 4 * Math.ceil((most - low) / 4 / unit) * unit];
}

/**
 * One scale for several fields: centred on zero if they are signed, else from zero. It spans the
 * `share` of the values of the middling field, so that one wild field does not bleach the others,
 * and at least `least`, so that rounding errors do not look like weather, but at most `most`. With `fromLeast`, for
 * a field that is far from zero, it spans the values from the least to the largest.
 */
function scaleOf(fields, { units, signed = true, fromLeast = false, share = 0.99, least = 0, most = Infinity }) {
  const sizes = fields
    .map((field) => Float64Array.from(field.filter(Number.isFinite), Math.abs).sort())
    .filter((field) => field.length > 0);
  const largest = Math.max(0, ...sizes.map((field) => field.at(-1)));
  const spans = Float64Array.from(sizes, (field) => field[Math.ceil(share * (field.length - 1))]).sort();
  const reach = Math.min(most, roundUp(Math.max(least, spans[spans.length >> 1] || largest) || 1));
  const smallest = Math.min(...sizes.map((field) => field[0]));
  const [low, high] = fromLeast && largest > smallest ? roundEnds(smallest, largest) : [signed ? -reach : 0, reach];
  const anchors = (signed ? DIVERGING : SEQUENTIAL).map((hex) =>
    hex.match(/../g).map((byte) => parseInt(byte, 16)));
  function colour(value) {
    if (!Number.isFinite(value)) return MISSING;
    const at = Math.min(1, Math.max(0, (value - low) / (high - low))) * (anchors.length - 1);
    const n = Math.min(anchors.length - 2, Math.floor(at));
    return anchors[n].map((from, c) => Math.round(from + (anchors[n + 1][c] - from) * (at - n)));
  }
  return { low, high, units, colour, exceeded: largest > high * (1 + 1e-5) };
}

/** Clears and sizes a canvas, and gives a pen that measures in CSS pixels. */
function surface(canvas, width, height) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `12px ${getComputedStyle(canvas).fontFamily}`;
  pen.textBaseline = 'middle';
  return pen;
}

/** The colour bar, 30 pixels high with its labels. Pointed ends say that values lie beyond it. */
function drawKey(pen, scale, x, y, width) {
  const valueAt = (share) => scale.low + share * (scale.high - scale.low);
  const paint = (value) => `rgb(${scale.colour(value).join()})`;
  const ramp = pen.createLinearGradient(x, 0, x + width, 0);
  for (let n = 0; n <= 70; n++) ramp.addColorStop(n / 70, paint(valueAt(n / 70)));
  const tip = scale.exceeded ? 10 : 0;
  pen.beginPath();
  [[0, 0], [width, 0], [width + tip, 6], [width, 12], [0, 12], [scale.low < 0 ? -tip : 0, 6]]
    .forEach(([dx, dy]) => pen.lineTo(x + dx, y + dy));
  pen.closePath();
  pen.fillStyle = ramp;
  pen.fill();
  pen.lineWidth = 0.5;
  pen.strokeStyle = pen.fillStyle = INK;
  pen.stroke();
  pen.textAlign = 'center';
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    pen.fillRect(x + share * width - 0.5, y + 12, 1, 3);
    pen.fillText(figure(valueAt(share), scale.low > 0 ? 5 : 3), x + share * width, y + 23);
  }
  pen.textAlign = 'left';
  pen.fillText(prettyUnits(scale.units), x + width + 18, y + 6);
}
