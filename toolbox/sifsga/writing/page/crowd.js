// Draws a plan that has too many operations for elements of their own.

const MANY_OPERATIONS = 3000;
const LAYERS = ["bars", "bars outlined", "setup", "blocked", "span", "wait", "late", "due"];
const STRIP = 128; // pixels. A browser paints many short paths faster than one long one.
const isCrowded = (schedule) => schedule.start.length > MANY_OPERATIONS;

// Nearby bars of one look are one path, and only those in the layout's area are drawn. They take
// whole pixels, and the many that get none are left out.
function drawCrowd(chart, shop, jobs, closed, layout, drawJob) {
  const { area } = layout;
  const pixels = { ...layout, x: (time) => Math.round(layout.x(time)) };
  const isInside = (y) => y > area.top && y < area.bottom;
  const isShown = (op) => {
    if (!isInside(layout.unitY(op.lane))) return false;
    const left = pixels.x(op.setup > 0 ? op.setupStart : op.start);
    const right = pixels.x(op.leave ?? op.end);
    return left < right && right > area.left && left < area.right;
  };
  const paths = new Map();
  const drawIn = (strip) => (className, d, attributes) => {
    if (!d) return;
    const key = `${strip} ${className} ${attributes?.fill}`;
    if (!paths.has(key)) paths.set(key, { className, attributes, parts: [] });
    paths.get(key).parts.push(d);
  };
  const bars = addElement(chart, "g", { class: "crowd" });
  const labels = addElement(chart, "g");
  jobs.forEach((job, position) => {
    const shown = job.operations.filter(isShown);
    if (shown.length) {
      drawOperations(drawIn(Math.floor(pixels.x(shown[0].start) / STRIP)), job, shown, pixels);
      drawBarLabels(labels, job, shown, closed, pixels);
    }
    const y = layout.jobY(position);
    if (!isInside(y)) return;
    drawJobLane(drawIn(-Math.ceil(y / STRIP)), job, position, shop.batches, pixels);
  });
  const layer = ({ className }) => LAYERS.indexOf(className);
  for (const path of [...paths.values()].sort((a, b) => layer(a) - layer(b))) {
    addPath(bars, path.className, path.parts.join(""), path.attributes);
  }
  followPointer(chart, jobs, layout, drawJob);
}

// The job under the pointer is drawn again on top, with its outline and its tooltip.
function followPointer(chart, jobs, { x, unitLane, jobLane, jobY }, drawJob) {
  const pointed = addElement(chart, "g");
  let shown = -1;
  chart.onpointermove = (event) => {
    const box = chart.getBoundingClientRect();
    const left = event.clientX - box.left;
    const top = event.clientY - box.top;
    const lane = Math.floor((top - AXIS_HEIGHT) / unitLane);
    const isUnder = (op) => op.lane === lane && x(op.start) <= left && left <= x(op.end);
    let position = Math.round((top - jobY(0)) / jobLane);
    if (position < 0) position = jobs.findIndex((job) => job.operations.some(isUnder));
    if (position === shown) return;
    shown = position;
    pointed.replaceChildren();
    if (jobs[position]) drawJob(pointed, position).onpointerover(event);
  };
}
