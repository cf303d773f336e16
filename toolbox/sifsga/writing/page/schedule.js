// Decodes the columns that data.py writes, and formats times and the CSV download.

// A schedule as a list of jobs, each with its operations.
function jobsOf(shop, schedule) {
  const newJobs = new Set(shop.newJobs);
  const operations = operationsOf(shop, schedule);
  let nextRow = 0;
  return schedule.order.map((job, position) => {
    const firstRow = nextRow;
    nextRow += schedule.steps?.[position] ?? shop.machines.length;
    return {
      name: shop.jobs[job],
      label: shop.labels[job] + (newJobs.has(job) ? " (new)" : ""),
      shortLabel: shop.shortLabels[job],
      family: shop.families?.[job],
      colour: shop.colours[shop.coloursByFamily ? job : position],
      due: shop.due?.[job],
      completion: schedule.completion[position],
      lateness: schedule.lateness?.[position],
      batch: schedule.batch[position],
      shipping: schedule.shipping[position],
      operations: operations.slice(firstRow, nextRow),
      stepLabels: shop.stepLabels?.[job],
    };
  });
}

// All operations, job by job. A column that is left out has its usual value.
function operationsOf(shop, schedule) {
  let machine = -1;
  return schedule.start.map((start, row) => {
    machine = (machine + 1 + (schedule.skipped?.[row] ?? 0)) % shop.machines.length;
    const unit = schedule.unit?.[row] ?? 1;
    return {
      machine,
      unit,
      lane: shop.firstLane[machine] + unit - 1,
      start,
      end: schedule.end[row],
      setup: schedule.setup?.[row] ?? 0,
      setupStart: schedule.setupStart?.[row],
      setupEnd: schedule.setupEnd?.[row],
      leave: schedule.leave?.[row],
    };
  });
}

// A date as Python writes it: 2027-03-05 14:00:00. Empty after the year 9999.
function dateText({ calendar }, time) {
  const date = new Date(calendar.start + Math.round(time * calendar.timeUnit));
  if (!(date.getUTCFullYear() <= 9999)) return "";
  return date.toISOString().replace("T", " ").replace("Z", "000").replace(".000000", "");
}

const numberFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });
const numberText = (value) => numberFormat.format(value);

// A time as 2027-03-05 14:00, or as a number if it has no date.
function timeText(shop, time) {
  const date = shop.calendar && dateText(shop, time);
  return date ? date.replace(/(:00)?(\.\d+)?$/, "") : numberText(time);
}

// A name as a CSV cell. One that looks like a formula gains an apostrophe.
function csvCell(name) {
  const isFormula = /^'*\s*(?:[=@].|[+-](?![0-9]*\.?[0-9]*$))/s.test(name);
  const text = isFormula ? "'" + name : name;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// The text of schedule.csv.
function scheduleCsv(shop, jobs) {
  const outcome = ["completion", ...(shop.due ? ["due", "lateness"] : []), "batch", "shipping"];
  const numbers = ["start", "end", ...outcome];
  const dated = numbers.filter((name) => shop.calendar && !["lateness", "batch"].includes(name));
  const dateHeaders = dated.map((name) => name + "_date");
  const rows = [
    ["position", "job", "machine", ...numbers, ...dateHeaders, "unit", "setup", "step"],
  ];
  if (shop.stepLabels) rows[0].push("operation");
  jobs.forEach((job, position) =>
    job.operations.forEach((operation, step) => {
      const value = (name) => operation[name] ?? job[name];
      rows.push([
        position + 1,
        csvCell(job.name),
        csvCell(shop.machines[operation.machine]),
        ...numbers.map(value),
        ...dated.map((name) => dateText(shop, value(name))),
        operation.unit,
        operation.setup,
        step + 1,
        ...(job.stepLabels ? [csvCell(job.stepLabels[step])] : []),
      ]);
    }),
  );
  const text = rows.map((row) => row.join(",") + "\n").join("");
  return /[^\0-\x7f]/.test(text) ? "\ufeff" + text : text; // Excel needs the mark to detect UTF-8
}
