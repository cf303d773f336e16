const TOP = 36, LINE = 15, CROWD = 20000;

// Where things go. Zooming widens the time axis, and lets crowded job lanes grow until their names fit.
function ganttLayout(shop, schedule, zoom) {
  const machineLane = Math.max(LINE, Math.min(36, 560 / shop.machines.length));
  const jobLane = Math.min(18, (760 * zoom) / shop.jobs.length);
  const shipments = TOP + (shop.machines.length + 0.5) * machineLane;
  const width = Math.max(byId("viewport").clientWidth, 240) * zoom;
  return {
    machineLane, jobLane, shipments, width,
    height: shipments + 20 + shop.jobs.length * jobLane + 8,
    x: (time) => placeOf(schedule.axis, time) * (width - 12),
    machineY: (machine) => TOP + (machine + 0.5) * machineLane,
    jobY: (position) => shipments + 20 + (position + 0.5) * jobLane,
  };
}

function drawGantt(shop, schedule, jobs, zoom) {
  const lanes = byId("lanes"), chart = byId("gantt");
  const widest = [...jobs.map((job) => job.label), ...shop.machines, "Shipments"].reduce((most, name) => Math.max(most, textWidth(name)), 0);
  const margin = Math.min(280, lanes.parentNode.clientWidth / 3, widest + 14);
  lanes.setAttribute("width", margin);
  const layout = ganttLayout(shop, schedule, zoom);
  chart.setAttribute("width", layout.width);
  for (const svg of [lanes, chart]) {
    svg.replaceChildren();
    svg.setAttribute("height", layout.height);
  }
  const name = (text, y, kind = "") => add(lanes, "text", { x: margin - 8, y: y + 4, "text-anchor": "end", class: kind }, shortened(text, margin - 10));
  shop.machines.forEach((machine, index) => name(machine, layout.machineY(index)));
  name("Shipments", layout.shipments);
  drawHatch(chart);
  drawTimeAxis(chart, shop, schedule.axis, layout);
  drawClosed(chart, schedule.axis.folds, layout.shipments - layout.machineLane / 2, layout.height, "fold", layout);
  const closed = shop.stages.map((_, stage) => schedule.closures.find(({ first, last }) => first <= stage && stage <= last)?.spans ?? []);
  // In a crowd, bars take whole pixels, and the many that get none are left out.
  const isCrowd = shop.jobs.length * shop.stages.length > CROWD, whole = (time) => Math.round(layout.x(time));
  const isShown = ({ start, end }) => !isCrowd || whole(start) < whole(end), barLayout = isCrowd ? { ...layout, x: whole } : layout;
  jobs.forEach((job, position) => {
    if (position % Math.ceil(LINE / layout.jobLane) === 0) name(job.label, layout.jobY(position), job.lateness > 0 ? "late" : "");
    const group = add(chart, "g", { class: "job" });
    drawOperations(group, job, job.operations.filter(isShown), closed, barLayout);
    drawJob(group, job, position, layout);
    group.onpointerover = (event) => explain(group, shop, job, event, layout);
  });
  for (const { first, last, spans } of schedule.closures) {
    const [top, bottom] = [first, last + 1].map((stage) => layout.machineY(shop.firstMachine[stage] - 0.5));
    drawClosed(chart, spans, top, bottom, "closed", layout);
  }
  new Map(jobs.map((job) => [job.batch, job.shipping])).forEach((time, batch) => drawShipment(chart, shop, batch, time, layout));
  if (schedule.now !== null) drawNow(chart, Math.min(layout.x(schedule.now), layout.width - 12), layout);
}

function drawOperations(group, job, operations, closed, { x, machineY, machineLane }) {
  const height = 0.8 * machineLane;
  const path = (attributes, shape) => {
    const d = operations.map((at) => shape(at, machineY(at.machine)) || "").join("");
    if (d) add(group, "path", { ...attributes, d });
  };
  const roomy = operations.some((at) => x(at.end) - x(at.start) > 6);
  path({ class: roomy ? "bars apart" : "bars", fill: job.colour }, (at, y) => box(x(at.start), x(at.end), y, height));
  path({ class: "setup" }, (at, y) => at.setup > 0 && box(x(at.setupStart), x(at.setupEnd), y, height));
  path({ class: "blocked" }, (at, y) => at.leave > at.end && box(x(at.end), x(at.leave), y, height / 4));
  path({ class: "late" }, (at, y) => job.lateness > 0 && box(x(at.start), x(at.end), y + 0.45 * height, 0.1 * height));
  for (const at of operations.filter(({ start, end }) => x(end) - x(start) >= 9)) {
    const [left, right] = openPart(at, closed[at.stage], x);
    drawName(group, job, (left + right) / 2, machineY(at.machine), right - left, height);
  }
}

// The longest stretch of a bar that is not shaded, in pixels.
function openPart({ start, end }, closed, x) {
  const within = closed.slice(firstWhere(closed, ([, to]) => to > start), firstWhere(closed, ([from]) => from >= end));
  const edges = [start, ...within.flat(), end].map(x);
  const parts = Array.from({ length: edges.length / 2 }, (_, n) => edges.slice(2 * n, 2 * n + 2));
  return parts.reduce((best, part) => (part[1] - part[0] > best[1] - best[0] ? part : best));
}

function drawName(group, { name, stub }, x, y, width, height) {
  const place = { x, y: y + 4, "text-anchor": "middle" }, text = [name, stub].find((text) => textWidth(text) + 2 <= width);
  if (text) add(group, "text", place, text);
  else if (width >= 11 && 0.85 * textWidth(stub) <= height) add(group, "text", { ...place, class: "upright", transform: `rotate(-90 ${x} ${y})` }, stub);
  else if (width >= 50) add(group, "text", place, shortened(stub, width - 4));
}

function drawJob(group, job, position, { x, jobY, jobLane }) {
  const y = jobY(position), thickness = Math.max(0.7 * jobLane, 0.8);
  add(group, "path", { class: "span", fill: job.colour, d: box(x(job.operations[0].start), x(job.completion), y, thickness) });
  add(group, "path", { class: "wait", "stroke-width": Math.min(1, jobLane / 2), d: `M${x(job.completion)} ${y}H${x(job.shipping)}` });
  if (job.lateness > 0) add(group, "path", { class: "late", d: box(x(job.due), x(job.completion), y, thickness / 2) });
  if (job.due !== undefined) add(group, "path", { class: "due", d: `M${x(job.due)} ${y - Math.max(jobLane, 2) / 2}v${Math.max(jobLane, 2)}` });
}

// The tooltip of a job, which begins with the operation under the pointer.
function explain(group, shop, job, event, { machineLane }) {
  const machine = Math.floor((event.clientY - group.ownerSVGElement.getBoundingClientRect().top - TOP) / machineLane);
  const at = job.operations.find((operation) => operation.machine === machine), when = (time) => timeText(shop, time);
  const lines = [
    job.family ? `${job.name} (${job.family})` : job.name,
    at?.setup > 0 && `set-up: ${when(at.setupStart)} to ${when(at.setupEnd)}`,
    at && `${shop.machines[machine]}: ${when(at.start)} to ${when(at.end)}`,
    at?.leave > at?.end && `blocked until ${when(at.leave)}`,
    `starts ${when(job.operations[0].start)}, finished ${when(job.completion)}`,
    shop.due && `due ${when(job.due)}` + (job.lateness > 0 ? `, late by ${numberText(job.lateness)} ${shop.unit}` : ""),
    `ships ${when(job.shipping)} in batch ${job.batch}`,
  ];
  (group.querySelector("title") ?? add(group, "title")).textContent = lines.filter(Boolean).join("\n");
}

function drawHatch(chart) {
  const pattern = add(add(chart, "defs"), "pattern", { id: "hatch", width: 4, height: 4, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
  add(pattern, "rect", { width: 4, height: 4, fill: "white" });
  add(pattern, "rect", { width: 1.3, height: 4, fill: "var(--hatch)" });
}

function drawClosed(chart, spans, top, bottom, kind, { x }) {
  const d = spans.map(([from, to]) => box(x(from), x(to), (top + bottom) / 2, bottom - top)).join("");
  if (d) add(chart, "path", { class: kind, d });
}

function drawShipment(chart, shop, batch, time, { x, shipments }) {
  const mark = add(chart, "path", { class: "shipment", d: `M${x(time)} ${shipments - 5}l5 5l-5 5l-5 -5z` });
  add(mark, "title", {}, `Batch ${batch} ships ${timeText(shop, time)}`);
}

function drawNow(chart, left, { height }) {
  add(chart, "rect", { class: "past", y: TOP, width: left, height: height - TOP });
  add(chart, "path", { class: "now", d: `M${left} ${TOP - 4}V${height}` });
}
