// A schedule's lists as a list of jobs, each with its operations. Every time is as Python gave it.
function jobsOf(shop, schedule) {
  const newJobs = new Set(shop.newJobs);
  return schedule.order.map((job, position) => ({
    name: shop.jobs[job],
    label: shop.labels[job] + (newJobs.has(job) ? " (new)" : ""),
    stub: shop.stubs[job],
    family: shop.families?.[job],
    colour: shop.colours[shop.byFamily ? job : position],
    due: shop.due?.[job],
    completion: schedule.completion[position],
    lateness: schedule.lateness?.[position],
    batch: schedule.batch[position],
    shipping: schedule.shipping[position],
    operations: shop.stages.map((_, stage) => operationAt(shop, schedule, position, stage)).filter(({ unit }) => unit > 0),
  }));
}

function operationAt(shop, schedule, position, stage) {
  const at = position * shop.stages.length + stage, unit = schedule.unit?.[at] ?? 1;
  return {
    stage, unit,
    machine: shop.firstMachine[stage] + unit - 1,
    start: schedule.start[at],
    end: schedule.end[at],
    setup: schedule.setup?.[at] ?? 0,
    setupStart: schedule.setup_start?.[at],
    setupEnd: schedule.setup_end?.[at],
    leave: schedule.leave?.[at],
  };
}

const dateAt = (shop, time) => new Date(shop.calendar.start + Math.round(time * shop.calendar.unit));

function dateOf(shop, time) {
  const date = dateAt(shop, time);
  return date.getUTCFullYear() <= 9999 ? date.toISOString().replace("T", " ").replace("Z", "000").replace(".000000", "") : "";
}

const numberFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });
const numberText = (value) => numberFormat.format(value);
const timeText = (shop, time) => (shop.calendar && dateOf(shop, time).replace(/(:00)?(\.\d+)?$/, "")) || numberText(time);

// The columns of schedule.csv.
function scheduleCsv(shop, jobs) {
  const outcome = ["completion", ...(shop.due ? ["due", "lateness"] : []), "batch", "shipping"];
  const dated = shop.calendar ? ["start", "end", ...outcome].filter((name) => !["lateness", "batch"].includes(name)) : [];
  const escaped = (text) => (/^'*\s*(?:[=@].|[+-](?![0-9]*\.?[0-9]*$))/s.test(text) ? "'" + text : text);
  const quoted = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const rows = [["position", "job", "machine", "start", "end", ...outcome, ...dated.map((name) => name + "_date"), "unit", "setup"]];
  jobs.forEach((job, position) =>
    job.operations.forEach((operation) => {
      const names = [position + 1, quoted(escaped(job.name)), quoted(escaped(shop.stages[operation.stage]))];
      const dates = dated.map((name) => dateOf(shop, operation[name] ?? job[name]));
      rows.push([...names, operation.start, operation.end, ...outcome.map((name) => job[name]), ...dates, operation.unit, operation.setup]);
    }),
  );
  const text = rows.map((row) => row.join(",") + "\n").join("");
  return /[^\0-\x7f]/.test(text) ? "\ufeff" + text : text;
}
