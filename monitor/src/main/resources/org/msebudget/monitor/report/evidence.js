// A leak against the quantity that follows it most closely, one dot for each column.
/* global byId, figure, prettyUnits, sentence, surface, roundUp, INK, WATTS */
/* exported showEvidence */

const EVIDENCE_HEIGHT = 250;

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

function drawScatter(canvas, width, { leak, candidate }) {
  const pen = surface(canvas, width, EVIDENCE_HEIGHT);
  const box = { x: 66, y: 8, width: width - 88, height: EVIDENCE_HEIGHT - 32 };
  const [across, up] = [axisOver(candidate), axisOver(leak)];
  const toX = (value) => box.x + across.share(value) * box.width;
  const toY = (value) => box.y + (1 - up.share(value)) * box.height;
  const rule = (value, ...rectangle) => {
    pen.fillStyle = value === 0 ? '#8b95a1' : '#eceff3';
    pen.fillRect(...rectangle);
    pen.fillStyle = INK;
  };
  pen.textAlign = 'right';
  for (const value of up.ticks) {
    rule(value, box.x, toY(value) - 0.5, box.width, 1);
    pen.fillText(figure(value, 3), box.x - 6, toY(value));
  }
  pen.textAlign = 'center';
  for (const value of across.ticks) {
    rule(value, toX(value) - 0.5, box.y, 1, box.height);
    pen.fillText(figure(value, 3), toX(value), box.y + box.height + 14);
  }
  pen.fillStyle = 'rgb(184 64 10 / 45%)';
  leak.forEach((value, n) => {
    pen.beginPath();
    pen.arc(toX(candidate[n]), toY(value), 2, 0, 2 * Math.PI);
    pen.fill();
  });
  pen.fillStyle = INK;
  pen.rotate(-Math.PI / 2);
  pen.fillText(`Leak, ${prettyUnits(WATTS)}`, -box.y - box.height / 2, 8);
}

/** Shows the evidence on a check, or hides the card if there is none. */
async function showEvidence(source, check) {
  const evidence = check?.candidate && await source.evidence(check.term);
  const shown = Boolean(evidence?.leak.length);
  byId('evidence').hidden = !shown;
  byId('verdict').classList.toggle('wide', shown);
  if (!shown) return;
  const { leak, columns, label } = evidence;
  byId('evidence-title').textContent = `The ${check.law} leak of ${check.scheme}, and its best candidate`;
  byId('evidence-axis').textContent = `${sentence(label)}, ${prettyUnits(WATTS)}`;
  byId('evidence-when').textContent =
    `${leak.length < columns ? `${leak.length} of ` : ''}${columns} columns, each in the worst step of its part of the grid`;
  drawScatter(byId('scatter'), byId('evidence-title').clientWidth, evidence);
}
