// The timetable of a sequence, as in problems/timetable.py. Embedding every schedule's times would take megabytes.
function timetable(shop, order) {
  const free = shop.machines.map(() => 0);
  const inUnits = (ticks) => ticks / shop.ticksPerUnit;
  const jobs = order.map((job, position) => {
    let end = shop.release[job];
    const operations = shop.times[job].map((time, machine) => {
      end = free[machine] = Math.max(end, free[machine]) + time;
      return { start: inUnits(end - time), end: inUnits(end) };
    });
    return {
      name: shop.jobs[job],
      operations,
      completion: inUnits(end),
      due: shop.due && inUnits(shop.due[job]),
      lateness: shop.due && inUnits(end - shop.due[job]),
      batch: Math.floor(position / shop.batchSize) + 1,
    };
  });
  for (const job of jobs) job.shipping = jobs[Math.min(job.batch * shop.batchSize, jobs.length) - 1].completion;
  return jobs;
}

function dateOf(shop, time) {
  const date = new Date(shop.calendar.start + Math.round(time * shop.calendar.unit));
  return isNaN(date) ? "" : date.toISOString().replace("T", " ").replace(/(\.000)?Z/, "");
}

const numberFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });
const numberText = (value) => numberFormat.format(value);
const timeText = (shop, time) => (shop.calendar ? dateOf(shop, time).replace(/:00$/, "") : numberText(time));

// The columns of schedule.csv.
function scheduleCsv(shop, jobs) {
  const outcome = ["completion", ...(shop.due ? ["due", "lateness"] : []), "batch", "shipping"];
  const dated = shop.calendar ? ["start", "end", ...outcome].filter((name) => !["lateness", "batch"].includes(name)) : [];
  const escaped = (text) => (/^'*\s*(?:[=@].|[+-](?![0-9]*\.?[0-9]*$))/s.test(text) ? "'" + text : text);
  const quoted = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const rows = [["position", "job", "machine", "start", "end", ...outcome, ...dated.map((name) => name + "_date")]];
  jobs.forEach((job, position) =>
    job.operations.forEach((operation, machine) => {
      const names = [position + 1, quoted(escaped(job.name)), quoted(escaped(shop.machines[machine]))];
      const dates = dated.map((name) => dateOf(shop, operation[name] ?? job[name]));
      rows.push([...names, operation.start, operation.end, ...outcome.map((name) => job[name]), ...dates]);
    }),
  );
  const text = rows.map((row) => row.join(",") + "\n").join("");
  return /[^\0-\x7f]/.test(text) ? "\ufeff" + text : text;
}
