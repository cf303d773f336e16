// Draws the time axis of the Gantt chart. Dates are in milliseconds, as JavaScript counts them.

const MINUTE = 60000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const CLOCK_INTERVALS = [
  ...[1, 5, 15, 30].flatMap((count) => [count * 1000, count * MINUTE]),
  ...[1, 2, 4, 6, 12].map((count) => count * HOUR),
];
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

// Where a time lies on the axis, from 0 to 1. The scale is linear between its given points.
function placeOf({ times, places }, time) {
  if (time > times.at(-1)) return Math.min(2, time / times.at(-1));
  const next = Math.max(1, bisect(times, (known) => known >= time));
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return Math.max(0, places[next - 1] + share * (places[next] - places[next - 1]));
}

function drawTimeAxis(chart, shop, scale, layout) {
  const end = scale.times.at(-1);
  const isDated = shop.calendar && dateText(shop, end);
  const [major, minor] = isDated ? dateMarks(shop, scale, layout) : [[], numberMarks(end, layout)];
  for (const [marks, className, top] of [[minor, "grid", 19], [major, "grid major", 2]]) {
    let nextLeft = layout.width;
    // Go backwards, so that Monday wins over the narrow weekend before it.
    for (const { time, label } of marks.reverse()) {
      const left = layout.x(time);
      const fits = (text) => left + 1.15 * textWidth(text) + 4 <= nextLeft;
      // Keep the last major mark, or the last hours would seem to belong to the day before.
      const isLastMajor = marks === major && nextLeft === layout.width;
      if (!fits(label) && !isLastMajor) continue;
      const text = [label, label.split(" ")[0]].find(fits) ?? "";
      nextLeft = left;
      if (left < layout.area.left || left > layout.area.right) continue;
      addPath(chart, className, `M${left} ${top}V${layout.height}`);
      addElement(chart, "text", { class: className, x: left + 3, y: top + 11 }, text);
    }
  }
}

// Marks at round numbers, at least 80 pixels apart.
function numberMarks(end, { width }) {
  const least = (end * 80) / width;
  const power = 10 ** Math.floor(Math.log10(least));
  const interval = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= least);
  return Array.from({ length: Math.floor(end / interval) + 1 }, (_, index) => ({
    time: index * interval,
    label: numberText(index * interval),
  }));
}

// The major and the minor marks: years over months, months over days, or days over hours.
function dateMarks(shop, scale, { x, width }) {
  const { start, timeUnit } = shop.calendar;
  const length = scale.times.at(-1) * timeUnit;
  const marks = (dates, label) =>
    dates.map((date) => ({ time: (date - start) / timeUnit, label: label(new Date(date)) }));
  const every = (interval, offset = 0) => {
    const first = Math.floor((start - offset) / interval) * interval + offset;
    const count = Math.floor((start + length - first) / interval) + 1;
    return Array.from({ length: count }, (_, index) => first + index * interval);
  };
  const months = (interval) => monthStarts(start, start + length, interval);
  const year = (date) => `${date.getUTCFullYear()}`;
  const month = (date) => MONTHS[date.getUTCMonth()];
  const day = (date) => `${date.getUTCDate()}`;
  const weekday = (date) => `${WEEKDAYS[date.getUTCDay()]} ${day(date)}`;

  const dayWidth = (width * DAY) / length;
  if (dayWidth < 4) return [marks(months(12), year), marks(months(dayWidth < 1.3 ? 3 : 1), month)];
  if (dayWidth < 80) {
    // 1970 began four days before a Monday.
    const days = dayWidth < 20 ? every(7 * DAY, 4 * DAY) : every(DAY);
    const major = marks(months(1), (date) => `${month(date)} ${year(date)}`);
    return [major, marks(days, dayWidth < 45 ? day : weekday)];
  }

  const { breaks } = scale;
  const inBreaks = (measure) => breaks.reduce((sum, [a, b]) => sum + measure(b) - measure(a), 0);
  const least = (44 * (length - inBreaks((time) => time * timeUnit))) / (width - inBreaks(x));
  const interval = Math.min(12 * HOUR, ...CLOCK_INTERVALS.filter((size) => size >= least));
  const isOpen = ({ time }) => {
    const nextBreak = breaks[bisect(breaks, ([, to]) => to > time)];
    return time >= 0 && (!nextBreak || time < nextBreak[0]);
  };
  const clock = (date) => date.toISOString().slice(11, interval < MINUTE ? 19 : 16);
  const major = marks(every(DAY), (date) => `${weekday(date)} ${month(date)}`);
  return [major, marks(every(interval), clock).filter(isOpen)];
}

// The first days of periods of `interval` months, from that which holds `start` up to `end`.
function monthStarts(start, end, interval) {
  const year = new Date(start).getUTCFullYear();
  const dates = [];
  let month = Math.floor(new Date(start).getUTCMonth() / interval) * interval;
  for (; Date.UTC(year, month) <= end; month += interval) dates.push(Date.UTC(year, month));
  return dates;
}
