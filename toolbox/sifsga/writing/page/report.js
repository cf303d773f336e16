const { shop, labels, schedules, colours } = JSON.parse(byId("data").textContent);
const MOST_ZOOM = 64;
let chosen, jobs, lines, zoom = 1;
const rows = drawTable(labels, schedules, choose);

function choose(schedule) {
  chosen = schedule;
  jobs = timetable(shop, schedule.order);
  for (const elements of [rows, lines]) elements.forEach((element, other) => element.classList.toggle("chosen", other === schedule));
  byId("parallel").append(lines.get(schedule));
  byId("chosen").textContent = `Schedule ${schedule.number}` + (schedule.recommended ? " (recommended)" : "");
  byId("sequence").textContent = "Sequence: " + jobs.map((job) => job.name).join(", ");
  if (shop.due) byId("late-count").textContent = `late (${jobs.filter((job) => job.lateness > 0).length} of ${jobs.length} jobs)`;
  const link = byId("download");
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([scheduleCsv(shop, jobs)], { type: "text/csv" }));
  link.download = `schedule-${schedule.number}.csv`;
  zoomBy(1);
}

function zoomBy(factor) {
  const viewport = byId("viewport"), left = viewport.scrollLeft * factor;
  zoom *= factor;
  drawGantt(shop, jobs, colours, zoom);
  viewport.scrollLeft = left;
  byId("zoom-out").disabled = zoom === 1;
  byId("zoom-in").disabled = zoom === MOST_ZOOM;
}

function draw() {
  lines = drawParallel(labels, schedules, (schedule) => {
    choose(schedule);
    rows.get(schedule).scrollIntoView({ block: "nearest" });
  });
  choose(chosen ?? schedules.find((schedule) => schedule.recommended));
}

byId("zoom-in").onclick = () => zoomBy(2);
byId("zoom-out").onclick = () => zoomBy(1 / 2);
window.onresize = draw;
draw();
