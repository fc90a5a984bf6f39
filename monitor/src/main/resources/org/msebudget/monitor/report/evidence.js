// A leak against its fitted causes, one dot for each sampled column, and the layers in which its scheme acts.
/* global byId, figure, prettyUnits, sentence, surface, roundUp, styleOf, INK, WATTS */
/* exported showEvidence */

const EVIDENCE_HEIGHT = 250;
const LAYERS_HEIGHT = 130;

/** Round ends that take in the values and zero, with the ticks between them. */
function axisOver(values) {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const step = roundUp((most - least) / 4 || 1);
  const [first, last] = [Math.floor(least / step + 1e-3), Math.max(Math.ceil(most / step - 1e-3), least < 0 ? 0 : 1)];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, n) => (first + n) * step),
    share: (value) => (value / step - first) / (last - first),
  };
}

function drawScatter(canvas, width, { leak, candidate }, colour) {
  const pen = surface(canvas, width, EVIDENCE_HEIGHT);
  const box = { x: 66, y: 8, width: width - 88, height: EVIDENCE_HEIGHT - 32 };
  const axis = axisOver([...candidate, ...leak]);
  const toX = (value) => box.x + axis.share(value) * box.width;
  const toY = (value) => box.y + (1 - axis.share(value)) * box.height;
  const rule = (value, ...rectangle) => {
    pen.fillStyle = value === 0 ? '#8b95a1' : '#eceff3';
    pen.fillRect(...rectangle);
    pen.fillStyle = INK;
  };
  pen.textAlign = 'right';
  for (const value of axis.ticks) {
    rule(value, box.x, toY(value) - 0.5, box.width, 1);
    pen.fillText(figure(value, 3), box.x - 6, toY(value));
  }
  pen.textAlign = 'center';
  for (const value of axis.ticks) {
    rule(value, toX(value) - 0.5, box.y, 1, box.height);
    pen.fillText(figure(value, 3), toX(value), box.y + box.height + 14);
  }
  pen.strokeStyle = '#8b95a1';
  pen.beginPath();
  pen.moveTo(box.x, box.y + box.height);
  pen.lineTo(box.x + box.width, box.y);
  pen.stroke();
  pen.fillStyle = `${colour}80`;
  leak.forEach((value, n) => {
    pen.beginPath();
    pen.arc(toX(candidate[n]), toY(value), 2, 0, 2 * Math.PI);
    pen.fill();
  });
  pen.fillStyle = INK;
  pen.rotate(-Math.PI / 2);
  pen.fillText(`Leak, ${prettyUnits(WATTS)}`, -box.y - box.height / 2, 8);
}

/** A bar for each layer, top first. */
function drawLayers(canvas, width, layers, colour) {
  const pen = surface(canvas, width, LAYERS_HEIGHT);
  const box = { x: 66, y: 8, width: width - 88, height: LAYERS_HEIGHT - 32 };
  const axis = axisOver(layers);
  const high = box.height / layers.length;
  pen.fillStyle = colour;
  layers.forEach((value, k) => pen.fillRect(box.x, box.y + k * high, Math.max(value > 0, axis.share(value) * box.width), Math.max(1, high - 1)));
  pen.fillStyle = INK;
  pen.fillRect(box.x - 1, box.y, 1, box.height);
  pen.textAlign = 'center';
  axis.ticks.forEach((value) => pen.fillText(figure(value, 3), box.x + axis.share(value) * box.width, box.y + box.height + 14));
  pen.textAlign = 'right';
  pen.fillText('top', box.x - 6, box.y + 4);
  pen.fillText('lowest', box.x - 6, box.y + box.height - 4);
}

/** Shows what there is on a check, or hides the card. A candidate that was not fitted would mislead. */
async function showEvidence(source, layout, check) {
  const evidence = check?.candidate && await source.evidence(check.term);
  const fitted = Number.isFinite(evidence?.explained);
  const acts = Boolean(check?.layers.some((value) => value > 0));
  byId('evidence').hidden = !fitted && !acts;
  byId('fit').hidden = !fitted;
  byId('acts').hidden = !acts;
  byId('verdict').classList.toggle('wide', fitted || acts);
  if (!fitted && !acts) return;
  byId('evidence-title').textContent = `The ${check.law} leak of ${check.scheme}`;
  const width = byId('evidence-title').clientWidth;
  const { colour } = styleOf(layout, check.scheme);
  if (fitted) {
    byId('evidence-axis').textContent = `${sentence(evidence.label)}, as fitted, ${prettyUnits(WATTS)}`;
    byId('evidence-when').textContent =
      `Its causes explain ${Math.floor(evidence.explained * 1000 + 1e-3) / 10}%; ${evidence.leak.length} sampled columns are shown`;
    drawScatter(byId('scatter'), width, evidence, colour);
  }
  if (acts) {
    byId('layers-axis').textContent = `RMS of what the scheme changes in each layer, ${prettyUnits(WATTS)}`;
    drawLayers(byId('layers'), width, check.layers, colour);
  }
}
