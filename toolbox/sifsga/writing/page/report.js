const { shop, labels } = JSON.parse(byId("data").textContent);
const schedules = [...document.querySelectorAll("script.schedule")].map((script) => JSON.parse(script.textContent));
const recommended = schedules.find((schedule) => schedule.recommended);
const MOST_ZOOM = 64;
let chosen, jobs, lines, zoom = 1;
const rows = drawTable(labels, schedules, choose);

function choose(schedule) {
  chosen = schedule;
  jobs = jobsOf(shop, schedule);
  for (const elements of [rows, lines]) elements.forEach((element, other) => element.classList.toggle("chosen", other === schedule));
  byId("parallel").append(lines.get(schedule));
  const top = () => byId("plan").getBoundingClientRect().top, before = top();
  byId("summary").replaceChildren(byId(`summary-${schedule.number}`).content.cloneNode(true));
  byId("other").hidden = schedule.recommended;
  byId("other").firstChild.textContent = `This is schedule ${schedule.number}, an alternative.`;
  if (before < innerHeight) scrollBy(0, top() - before); // the row that was clicked stays under the pointer
  byId("chosen").textContent = byId("tradeoffs").hidden ? "The plan" : `Schedule ${schedule.number}` + (schedule.recommended ? " (recommended)" : "");
  byId("folded")?.toggleAttribute("hidden", !schedule.axis.folds.length);
  byId("now").hidden = schedule.now === null;
  byId("now").lastChild.textContent = `now: ${timeText(shop, schedule.now ?? 0)}`;
  byId("sequence").textContent = "Sequence: " + jobs.map((job) => job.name).join(", ");
  if (shop.due) byId("late-count").textContent = `late (${jobs.filter((job) => job.lateness > 0).length} of ${jobs.length} jobs)`;
  zoomBy(1);
}

function download() {
  const link = byId("download");
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([scheduleCsv(shop, jobs)], { type: "text/csv" }));
  link.download = `schedule-${chosen.number}.csv`;
}

function zoomBy(factor) {
  const viewport = byId("viewport"), left = viewport.scrollLeft * factor;
  zoom *= factor;
  drawGantt(shop, chosen, jobs, zoom);
  viewport.scrollLeft = left;
  byId("zoom-out").disabled = zoom === 1;
  byId("zoom-in").disabled = zoom === MOST_ZOOM;
}

function draw() {
  lines = drawParallel(labels, schedules, (schedule) => {
    choose(schedule);
    rows.get(schedule).scrollIntoView({ block: "nearest" });
  });
  choose(chosen ?? recommended);
}

byId("zoom-in").onclick = () => zoomBy(2);
byId("zoom-out").onclick = () => zoomBy(1 / 2);
byId("download").onclick = download;
byId("back").onclick = () => choose(recommended);
window.onresize = draw;
matchMedia("print").onchange = () => zoomBy(1 / zoom); // the whole chart, at the paper's width
draw();
