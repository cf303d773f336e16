// Shows one schedule with the report's chart.

const { shop, schedule } = JSON.parse(byId("chart-data").textContent);
const jobs = jobsOf(shop, schedule);
const showChart = ganttChart(shop);
const viewport = byId("viewport");

// The scroll bar is below all the orders' lanes, and so often out of sight.
for (const [id, direction] of [["earlier", -1], ["later", 1]]) {
  const left = () => 0.8 * direction * viewport.clientWidth;
  byId(id).onclick = () => viewport.scrollBy({ left: left(), behavior: "smooth" });
}
addEventListener("resize", () => showChart(schedule, jobs));
showChart(schedule, jobs);
