// Draws the Gantt chart: a lane per unit of a machine, the shipments, and a lane per job.

const AXIS_HEIGHT = 36;
const LINE_HEIGHT = 15;

// Sizes and coordinates in pixels. Zooming widens the axis, and lets crowded job lanes grow.
// What lies outside `area` need not be drawn.
function ganttLayout(shop, schedule, zoom, area) {
  const unitLane = Math.max(LINE_HEIGHT, Math.min(36, 560 / shop.lanes.length));
  const jobLane = Math.min(18, (760 * zoom) / shop.jobs.length);
  const shippingY = AXIS_HEIGHT + (shop.lanes.length + (shop.batches ? 0.5 : 0)) * unitLane;
  const width = Math.max(byId("viewport").clientWidth, 240) * zoom;
  return {
    unitLane,
    jobLane,
    shippingY,
    width,
    area,
    height: shippingY + 20 + shop.jobs.length * jobLane + 8,
    x: (time) => placeOf(schedule.scale, time) * (width - 12),
    unitY: (lane) => AXIS_HEIGHT + (lane + 0.5) * unitLane,
    jobY: (position) => shippingY + 20 + (position + 0.5) * jobLane,
  };
}

function drawGantt(shop, schedule, jobs, zoom, area) {
  const lanes = byId("lanes");
  const chart = byId("gantt");
  // The chart gets the width that the lanes' names leave.
  const names = [...jobs.map((job) => job.label), ...shop.lanes, "Shipments"];
  jobs.widestName ??= names.reduce((width, name) => Math.max(width, textWidth(name)), 0);
  const margin = Math.min(280, lanes.parentNode.clientWidth / 3, jobs.widestName + 14);
  lanes.setAttribute("width", margin);
  const layout = ganttLayout(shop, schedule, zoom, area);
  chart.setAttribute("width", layout.width);
  for (const svg of [lanes, chart]) {
    svg.replaceChildren();
    svg.setAttribute("height", layout.height);
  }
  drawLaneNames(lanes, shop, jobs, margin, layout);
  defineHatch(chart);
  drawTimeAxis(chart, shop, schedule.scale, layout);
  const belowUnits = layout.unitY(shop.lanes.length - 0.5);
  shade(chart, "long-break", schedule.scale.breaks, belowUnits, layout.height, layout);
  drawJobs(chart, shop, schedule, jobs, layout);
  for (const { first, last, spans } of schedule.closedBands) {
    const top = layout.unitY(shop.firstLane[first] - 0.5);
    const bottom = layout.unitY(shop.firstLane[last + 1] - 0.5);
    shade(chart, "closed", spans, top, bottom, layout);
  }
  if (shop.batches) drawShipments(chart, shop, jobs, layout);
  if (schedule.now !== null) drawNow(chart, schedule.now, layout);
}

function drawLaneNames(lanes, shop, jobs, margin, layout) {
  const write = (name, y, className = "") => {
    if (y < layout.area.top || y > layout.area.bottom) return;
    const attributes = { x: margin - 8, y: y + 4, "text-anchor": "end", class: className };
    addElement(lanes, "text", attributes, shortened(name, margin - 10));
  };
  shop.lanes.forEach((name, lane) => write(name, layout.unitY(lane)));
  if (shop.batches) write("Shipments", layout.shippingY);
  const lanesPerName = Math.ceil(LINE_HEIGHT / layout.jobLane);
  for (let position = 0; position < jobs.length; position += lanesPerName) {
    const job = jobs[position];
    write(job.label, layout.jobY(position), job.lateness > 0 ? "late" : "");
  }
}

// Each job is one group, so that pointing at any of its bars outlines them all.
function drawJobs(chart, shop, schedule, jobs, layout) {
  const closed = shop.machines.map(() => []);
  for (const { first, last, spans } of schedule.closedBands) closed.fill(spans, first, last + 1);
  chart.onpointermove = null;
  const drawJob = (parent, position) => {
    const job = jobs[position];
    const group = addElement(parent, "g", { class: "job" });
    const draw = (className, d, attributes) => addPath(group, className, d, attributes);
    drawOperations(draw, job, job.operations, layout);
    drawBarLabels(group, job, job.operations, closed, layout);
    drawJobLane(draw, job, position, shop.batches, layout);
    group.onpointerover = (event) => {
      const tooltip = group.querySelector("title") ?? addElement(group, "title");
      tooltip.textContent = tooltipText(shop, job, operationAt(chart, job, event, layout));
    };
    group.onpointermove = group.onpointerover; // two visits to one machine may touch
    return group;
  };
  if (isCrowded(schedule)) drawCrowd(chart, shop, jobs, closed, layout, drawJob);
  else jobs.forEach((_, position) => drawJob(chart, position));
}

// `draw` takes a path's class, its data and its other attributes.
function drawOperations(draw, job, operations, { x, unitY, unitLane }) {
  const height = 0.8 * unitLane;
  // The path data of a bar for each operation, between two of its times.
  const bars = (shown, from, to, thickness, offset = 0) =>
    shown
      .map((op) => rectangle(x(op[from]), x(op[to]), unitY(op.lane) + offset, thickness))
      .join("");
  const isOutlined = operations.some((op) => x(op.end) - x(op.start) > 6);
  const className = isOutlined ? "bars outlined" : "bars";
  draw(className, bars(operations, "start", "end", height), { fill: job.colour });
  draw("setup", bars(operations.filter((op) => op.setup > 0), "setupStart", "setupEnd", height));
  draw("blocked", bars(operations.filter((op) => op.leave > op.end), "end", "leave", height / 4));
  if (job.lateness > 0) draw("late", bars(operations, "start", "end", 0.1 * height, 0.45 * height));
}

function drawBarLabels(group, job, operations, closed, { x, unitY, unitLane }) {
  for (const op of operations.filter((op) => x(op.end) - x(op.start) >= 9)) {
    const [left, right] = longestOpenPart(op, closed[op.machine], x);
    drawBarLabel(group, job, (left + right) / 2, unitY(op.lane), right - left, 0.8 * unitLane);
  }
}

// The longest span of a bar that is not shaded, in pixels.
function longestOpenPart({ start, end }, closed, x) {
  const first = bisect(closed, ([, to]) => to > start);
  const inside = closed.slice(first, bisect(closed, ([from]) => from >= end));
  const edges = [start, ...inside.flat(), end].map(x);
  const parts = Array.from({ length: edges.length / 2 }, (_, n) => edges.slice(2 * n, 2 * n + 2));
  return parts.reduce((best, part) => (part[1] - part[0] > best[1] - best[0] ? part : best));
}

function drawBarLabel(group, { name, shortLabel }, x, y, width, height) {
  const place = { x, y: y + 4, "text-anchor": "middle" };
  const fitting = [name, shortLabel].find((text) => textWidth(text) + 2 <= width);
  if (fitting) {
    addElement(group, "text", place, fitting);
  } else if (width >= 11 && 0.85 * textWidth(shortLabel) <= height) {
    const transform = `rotate(-90 ${x} ${y})`;
    addElement(group, "text", { ...place, class: "rotated", transform }, shortLabel);
  } else if (width >= 50) {
    addElement(group, "text", place, shortened(shortLabel, width - 4));
  }
}

function drawJobLane(draw, job, position, batches, { x, jobY, jobLane }) {
  const y = jobY(position);
  const height = Math.max(0.7 * jobLane, 0.8);
  const right = x(job.completion);
  const span = rectangle(x(job.operations[0].start), right, y, height);
  draw("span", span, { fill: job.colour });
  const wait = `M${right} ${y}H${x(job.shipping)}`;
  if (batches) draw("wait", wait, { "stroke-width": Math.min(1, jobLane / 2) });
  if (job.lateness > 0) draw("late", rectangle(x(job.due), right, y, height / 2));
  if (job.due !== undefined) {
    const markHeight = Math.max(jobLane, 2);
    draw("due", `M${x(job.due)} ${y - markHeight / 2}v${markHeight}`);
  }
}

// The job's operation under the pointer, if any. A job may visit a lane more than once.
function operationAt(chart, job, event, { x, unitLane }) {
  const { left, top } = chart.getBoundingClientRect();
  const lane = Math.floor((event.clientY - top - AXIS_HEIGHT) / unitLane);
  const visits = job.operations.filter((op) => op.lane === lane);
  return visits.find((op) => event.clientX - left <= x(op.leave ?? op.end) + 1) ?? visits.at(-1);
}

function tooltipText(shop, job, op) {
  const when = (time) => timeText(shop, time);
  const lines = [job.family ? `${job.name} (${job.family})` : job.name];
  if (op) {
    if (job.stepLabels) lines[0] += `, step ${job.stepLabels[job.operations.indexOf(op)]}`;
    if (op.setup > 0) lines.push(`set-up: ${when(op.setupStart)} to ${when(op.setupEnd)}`);
    lines.push(`${shop.lanes[op.lane]}: ${when(op.start)} to ${when(op.end)}`);
    if (op.leave > op.end) lines.push(`blocked until ${when(op.leave)}`);
  }
  lines.push(`starts ${when(job.operations[0].start)}, finished ${when(job.completion)}`);
  if (shop.due) {
    const late = job.lateness > 0 ? `, late by ${numberText(job.lateness)} ${shop.timeUnit}` : "";
    lines.push(`due ${when(job.due)}${late}`);
  }
  if (shop.batches) lines.push(`ships ${when(job.shipping)} in batch ${job.batch}`);
  return lines.join("\n");
}

// The fill of set-ups.
function defineHatch(chart) {
  const pattern = addElement(addElement(chart, "defs"), "pattern", {
    id: "hatch",
    width: 4,
    height: 4,
    patternUnits: "userSpaceOnUse",
    patternTransform: "rotate(45)",
  });
  addElement(pattern, "rect", { width: 4, height: 4, fill: "white" });
  addElement(pattern, "rect", { width: 1.3, height: 4, fill: "var(--hatch)" });
}

function shade(chart, className, spans, top, bottom, { x, area }) {
  const middle = (top + bottom) / 2;
  const shown = spans.filter(([from, to]) => x(to) >= area.left && x(from) <= area.right);
  const shapes = shown.map(([from, to]) => rectangle(x(from), x(to), middle, bottom - top));
  addPath(chart, className, shapes.join(""));
}

function drawShipments(chart, shop, jobs, { x, shippingY, area }) {
  for (const [batch, time] of new Map(jobs.map((job) => [job.batch, job.shipping]))) {
    if (x(time) < area.left || x(time) > area.right) continue;
    const diamond = addPath(chart, "shipment", `M${x(time)} ${shippingY - 5}l5 5l-5 5l-5 -5z`);
    addElement(diamond, "title", {}, `Batch ${batch} ships ${timeText(shop, time)}`);
  }
}

// Dims the time before the moment of replanning, and draws a line at it.
function drawNow(chart, now, { x, width, height }) {
  const left = Math.min(x(now), width - 12);
  const area = { y: AXIS_HEIGHT, width: left, height: height - AXIS_HEIGHT };
  addElement(chart, "rect", { class: "before-now", ...area });
  addPath(chart, "now", `M${left} ${AXIS_HEIGHT - 4}V${height}`);
}
