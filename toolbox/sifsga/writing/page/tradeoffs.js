// Each draws all schedules, calls `choose` on a click, and returns each schedule's element.
function drawParallel(labels, schedules, choose) {
  const svg = byId("parallel"), top = 58, bottom = svg.clientHeight - 22;
  const x = (axis) => 55 + (svg.clientWidth - 110) * (labels.length > 1 ? axis / (labels.length - 1) : 0.5);
  svg.replaceChildren();
  const scales = labels.map((label, axis) => {
    const values = schedules.map((schedule) => schedule.values[axis]);
    const low = Math.min(...values), high = Math.max(...values), middle = { x: x(axis), "text-anchor": "middle" };
    add(svg, "path", { class: "axis", d: `M${x(axis)} ${top}V${bottom}` });
    const [first, ...rest] = label.split(" "), room = Math.min(100, (0.85 * (svg.clientWidth - 110)) / (labels.length - 1));
    [first, rest.join(" ")].forEach((words, line) => add(svg, "text", { ...middle, y: 14 + 14 * line, "font-weight": 600 }, shortened(words, room)));
    add(svg, "text", { ...middle, y: top - 8 }, numberText(high));
    add(svg, "text", { ...middle, y: bottom + 17 }, numberText(low));
    return (value) => bottom - ((value - low) / (high - low || 1)) * (bottom - top);
  });
  return new Map(schedules.map((schedule) => {
    const d = "M" + schedule.values.map((value, axis) => `${x(axis)} ${scales[axis](value)}`).join("L") + "h0";
    const group = add(svg, "g");
    add(group, "title", {}, `Schedule ${schedule.number}`);
    for (const kind of ["line", "grip"]) add(group, "path", { class: kind, d });
    group.onclick = () => choose(schedule);
    return [schedule, group];
  }));
}

function drawTable(labels, schedules, choose) {
  const table = byId("front"), body = table.tBodies[0], head = add(table.tHead, "tr");
  const keys = (schedule) => [schedule.number, ...schedule.values, schedule.similarity];
  const rows = new Map(schedules.map((schedule) => {
    const row = add(body, "tr", { tabindex: 0 });
    const name = (schedule.recommended ? "★ " : "") + schedule.number;
    for (const text of [name, ...schedule.values.map(numberText), schedule.similarity.toFixed(3)]) add(row, "td", {}, text);
    onPress(row, () => choose(schedule));
    return [schedule, row];
  }));
  const sortBy = (column, descending) => {
    for (const cell of head.cells) cell.removeAttribute("aria-sort");
    head.cells[column].setAttribute("aria-sort", descending ? "descending" : "ascending");
    const sorted = [...schedules].sort((a, b) => (keys(a)[column] - keys(b)[column]) * (descending ? -1 : 1));
    body.append(...sorted.map((schedule) => rows.get(schedule)));
  };
  ["No.", ...labels, "Similarity"].forEach((label, column) => {
    const cell = add(head, "th", { tabindex: 0, scope: "col" }, label);
    onPress(cell, () => sortBy(column, cell.getAttribute("aria-sort") === "ascending"));
  });
  sortBy(labels.length + 1, true);
  return rows;
}

function onPress(element, action) {
  element.onclick = action;
  element.onkeydown = (event) => event.key === "Enter" && action();
}
