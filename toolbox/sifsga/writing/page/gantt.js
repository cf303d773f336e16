const TOP = 24, LINE = 15;

// Where things go. Zooming widens the time axis, and lets crowded job lanes grow until their names fit.
function ganttLayout(shop, jobs, zoom) {
  const machineLane = Math.max(LINE, Math.min(28, 320 / shop.machines.length));
  const jobLane = Math.min(20, (420 * zoom) / jobs.length);
  const shipments = TOP + (shop.machines.length + 0.5) * machineLane;
  const end = jobs.at(-1).completion || 1;
  const span = Math.min(Math.max(end, ...jobs.map((job) => job.due ?? 0)), 1.25 * end);
  const width = byId("viewport").clientWidth * zoom;
  return {
    machineLane, jobLane, shipments, span, width,
    height: shipments + 20 + jobs.length * jobLane + 8,
    x: (time) => (Math.max(0, Math.min(time / span, 2)) * (width - 12)),
    machineY: (machine) => TOP + (machine + 0.5) * machineLane,
    jobY: (position) => shipments + 20 + (position + 0.5) * jobLane,
  };
}

function drawGantt(shop, jobs, colours, zoom) {
  const lanes = byId("lanes"), chart = byId("gantt");
  const margin = Math.min(260, Math.max(...[...shop.jobs, ...shop.machines, "Shipments"].map(textWidth)) + 12);
  lanes.setAttribute("width", margin);
  const layout = ganttLayout(shop, jobs, zoom);
  chart.setAttribute("width", layout.width);
  for (const svg of [lanes, chart]) {
    svg.replaceChildren();
    svg.setAttribute("height", layout.height);
  }
  const name = (text, y, kind = "") => add(lanes, "text", { x: margin - 8, y: y + 4, "text-anchor": "end", class: kind }, text);
  shop.machines.forEach((machine, index) => name(machine, layout.machineY(index)));
  name("Shipments", layout.shipments);
  drawTimeAxis(chart, shop, layout);
  jobs.forEach((job, position) => {
    if (position % Math.ceil(LINE / layout.jobLane) === 0) name(job.name, layout.jobY(position), job.lateness > 0 ? "late" : "");
    drawJob(chart, shop, job, position, colours[position % colours.length], layout);
    if (job.batch !== jobs[position + 1]?.batch) drawShipment(chart, shop, job, layout);
  });
}

function drawTimeAxis(chart, shop, { span, width, height, x }) {
  const least = (span * (shop.calendar ? 130 : 80)) / width;
  const power = 10 ** Math.floor(Math.log10(least));
  let step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= least), first = 0;
  if (shop.calendar) {
    const minute = 60000 / shop.calendar.unit, day = 1440 * minute;
    step = [1, 5, 15, 30, 60, 180, 360, 720].map((count) => count * minute).find((size) => size >= least) ?? Math.ceil(least / day) * day;
    const round = Math.min(step, day);
    first = (round - ((shop.calendar.start / shop.calendar.unit) % round)) % round;
  }
  for (let time = first; time <= span; time += step) {
    add(chart, "path", { class: "grid", d: `M${x(time)} 4V${height}` });
    const text = timeText(shop, time);
    if (x(time) + textWidth(text) + 4 < width) add(chart, "text", { x: x(time) + 3, y: 14 }, text);
  }
}

function drawJob(chart, shop, job, position, colour, layout) {
  const { x, machineLane, jobLane } = layout, y = layout.jobY(position), thickness = Math.max(0.7 * jobLane, 0.8);
  const group = add(chart, "g", { class: "job" }), start = job.operations[0].start;
  const lines = [job.name, `starts ${timeText(shop, start)}`, `finished ${timeText(shop, job.completion)}`];
  if (shop.due) lines.push(`due ${timeText(shop, job.due)}` + (job.lateness > 0 ? `, late by ${numberText(job.lateness)}` : ""));
  add(group, "title", {}, [...lines, `ships ${timeText(shop, job.shipping)} in batch ${job.batch}`].join("\n"));
  const bars = job.operations.map((at, machine) => box(x(at.start), x(at.end), layout.machineY(machine), 0.8 * machineLane));
  add(group, "path", { class: "bars", fill: colour, d: bars.join("") + box(x(start), x(job.completion), y, thickness) });
  add(group, "path", { class: "wait", "stroke-width": Math.min(1, jobLane / 2), d: `M${x(job.completion)} ${y}H${x(job.shipping)}` });
  if (job.lateness > 0) add(group, "path", { class: "late", d: box(x(job.due), x(job.completion), y, thickness / 2) });
  if (shop.due) add(group, "path", { class: "due", d: `M${x(job.due)} ${y - Math.max(jobLane, 2) / 2}v${Math.max(jobLane, 2)}` });
  const needed = textWidth(job.name) + 2;
  job.operations.forEach((at, machine) => {
    const place = { x: x((at.start + at.end) / 2), y: layout.machineY(machine) + 4, "text-anchor": "middle" };
    if (x(at.end) - x(at.start) >= needed) add(group, "text", place, job.name);
  });
}

function drawShipment(chart, shop, last, { x, shipments }) {
  const mark = add(chart, "path", { class: "shipment", d: `M${x(last.shipping)} ${shipments - 5}l5 5l-5 5l-5 -5z` });
  add(mark, "title", {}, `Batch ${last.batch} ships ${timeText(shop, last.shipping)}`);
}
