// Draws the front as parallel coordinates and as a table. Both call `choose` with the schedule
// that is clicked, and return a map from each schedule to its element.

function drawParallelCoordinates(objectives, schedules, choose) {
  const svg = byId("parallel");
  const top = 58;
  const bottom = svg.clientHeight - 22;
  const width = svg.clientWidth - 110;
  const gaps = objectives.length - 1;
  const x = (axis) => 55 + width * (gaps ? axis / gaps : 0.5);
  const labelWidth = Math.min(100, (0.85 * width) / gaps);
  svg.replaceChildren();
  const yScales = objectives.map((label, axis) => {
    const values = schedules.map((schedule) => schedule.values[axis]);
    const low = Math.min(...values);
    const high = Math.max(...values);
    const write = (text, y, style) =>
      addElement(svg, "text", { x: x(axis), "text-anchor": "middle", y, ...style }, text);
    addPath(svg, "axis", `M${x(axis)} ${top}V${bottom}`);
    const [firstWord, ...otherWords] = label.split(" ");
    write(shortened(firstWord, labelWidth), 14, { "font-weight": 600 });
    write(shortened(otherWords.join(" "), labelWidth), 28, { "font-weight": 600 });
    write(numberText(high), top - 8);
    write(numberText(low), bottom + 17);
    return (value) => bottom - ((value - low) / (high - low || 1)) * (bottom - top);
  });
  const lines = new Map();
  for (const schedule of schedules) {
    const points = schedule.values.map((value, axis) => `${x(axis)} ${yScales[axis](value)}`);
    const d = `M${points.join("L")}h0`; // h0 makes a single point visible
    const group = addElement(svg, "g");
    addElement(group, "title", {}, `Schedule ${schedule.number}`);
    addPath(group, "line", d);
    addPath(group, "click-area", d);
    group.onclick = () => choose(schedule);
    lines.set(schedule, group);
  }
  return lines;
}

function drawFrontTable(objectives, schedules, choose) {
  const table = byId("front");
  const body = table.tBodies[0];
  const header = addElement(table.tHead, "tr");
  const rows = new Map();
  for (const schedule of schedules) {
    const row = addElement(body, "tr", { tabindex: 0 });
    const name = (schedule.recommended ? "★ " : "") + schedule.number;
    const texts = [name, ...schedule.values.map(numberText), schedule.similarity.toFixed(3)];
    for (const text of texts) addElement(row, "td", {}, text);
    onClickOrEnter(row, () => choose(schedule));
    rows.set(schedule, row);
  }
  const sortBy = (column, descending) => {
    for (const cell of header.cells) cell.removeAttribute("aria-sort");
    header.cells[column].setAttribute("aria-sort", descending ? "descending" : "ascending");
    const key = (schedule) => [schedule.number, ...schedule.values, schedule.similarity][column];
    const sorted = [...schedules].sort((a, b) => (key(a) - key(b)) * (descending ? -1 : 1));
    body.append(...sorted.map((schedule) => rows.get(schedule)));
  };
  ["No.", ...objectives, "Similarity"].forEach((label, column) => {
    const cell = addElement(header, "th", { tabindex: 0, scope: "col" }, label);
    onClickOrEnter(cell, () => sortBy(column, cell.getAttribute("aria-sort") === "ascending"));
  });
  sortBy(objectives.length + 1, true);
  return rows;
}

// For a planner: each schedule in words, beside the recommended one. The suggested ones come next.
function drawComparisonTable(schedules, choose) {
  const table = byId("front");
  const header = addElement(table.tHead, "tr");
  for (const label of ["No.", "Compared with the ★ plan"]) {
    addElement(header, "th", { scope: "col" }, label);
  }
  const merit = (each) => 4 * each.recommended + 2 * each.isSuggested + each.similarity;
  const rows = new Map();
  for (const schedule of [...schedules].sort((a, b) => merit(b) - merit(a))) {
    const row = addElement(table.tBodies[0], "tr", { tabindex: 0 });
    addElement(row, "td", {}, (schedule.recommended ? "★ " : "") + schedule.number);
    addElement(row, "td", {}, schedule.comparison || "the plan that is handed out");
    onClickOrEnter(row, () => choose(schedule));
    rows.set(schedule, row);
  }
  return rows;
}

function onClickOrEnter(element, action) {
  element.onclick = action;
  element.onkeydown = (event) => event.key === "Enter" && action();
}
