const MINUTE = 60000, HOUR = 60 * MINUTE, DAY = 24 * HOUR;
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" "), MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

// Where a time lies, from 0 to 1. Time runs evenly between the given points, and long breaks lie closer together.
function placeOf({ times, places }, time) {
  if (time > times.at(-1)) return Math.min(2, time / times.at(-1));
  const next = Math.max(1, firstWhere(times, (known) => known >= time));
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return Math.max(0, places[next - 1] + share * (places[next] - places[next - 1]));
}

function drawTimeAxis(chart, shop, axis, layout) {
  const end = axis.times.at(-1), dated = shop.calendar && dateOf(shop, end);
  const [large, small] = dated ? dateMarks(shop, axis, layout) : [[], numberMarks(end, layout.width)];
  for (const [marks, kind, top] of [[small, "grid", 19], [large, "grid large", 2]]) {
    let edge = layout.width;
    for (const { time, label } of marks.reverse()) { // backwards, so that Monday wins over the narrow weekend before it
      const left = layout.x(time), fits = (text) => left + 1.15 * textWidth(text) + 4 <= edge;
      const isLast = marks === large && edge === layout.width; // without it, the last hours would seem to be of the day before
      if (!fits(label) && !isLast) continue;
      add(chart, "path", { class: kind, d: `M${left} ${top}V${layout.height}` });
      add(chart, "text", { class: kind, x: left + 3, y: top + 11 }, [label, label.split(" ")[0]].find(fits) ?? "");
      edge = left;
    }
  }
}

function numberMarks(end, width) {
  const least = (end * 80) / width, power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= least);
  return Array.from({ length: Math.floor(end / step) + 1 }, (_, n) => ({ time: n * step, label: numberText(n * step) }));
}

// Two rows: days over hours, months over days, or years over months.
function dateMarks(shop, axis, { x, width }) {
  const { start, unit } = shop.calendar, length = axis.times.at(-1) * unit;
  const timeOf = (moment) => (moment - start) / unit, mark = (label) => (moment) => ({ time: timeOf(moment), label: label(new Date(moment)) });
  const every = (step, shift = 0) => {
    const first = Math.floor((start - shift) / step) * step + shift;
    return Array.from({ length: Math.floor((start + length - first) / step) + 1 }, (_, n) => first + n * step);
  };
  const months = (step) => {
    const moments = [], date = new Date(start), at = (n) => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() - (date.getUTCMonth() % step) + n * step);
    while (at(moments.length) <= start + length) moments.push(at(moments.length));
    return moments;
  };
  const month = (date) => MONTHS[date.getUTCMonth()], year = (date) => `${date.getUTCFullYear()}`;
  const day = (date) => `${date.getUTCDate()}`, weekday = (date) => `${WEEKDAYS[date.getUTCDay()]} ${day(date)}`;
  const dayWidth = (width * DAY) / length;
  if (dayWidth < 4) return [months(12).map(mark(year)), months(dayWidth < 1.3 ? 3 : 1).map(mark(month))];
  if (dayWidth < 80) {
    const days = dayWidth < 20 ? every(7 * DAY, 4 * DAY) : every(DAY); // 1970 began four days before a Monday
    return [months(1).map(mark((date) => `${month(date)} ${year(date)}`)), days.map(mark(dayWidth < 45 ? day : weekday))];
  }
  const sum = (measure) => axis.folds.reduce((total, [from, to]) => total + measure(to) - measure(from), 0);
  const least = (44 * (length - sum((time) => time * unit))) / (width - sum(x));
  const steps = [...[1, 5, 15, 30].flatMap((n) => [n * 1000, n * MINUTE]), ...[1, 2, 4, 6, 12].map((n) => n * HOUR)];
  const step = Math.min(12 * HOUR, ...steps.filter((size) => size >= least));
  const isOpen = ({ time }) => time >= 0 && !(axis.folds[firstWhere(axis.folds, ([, to]) => to > time)]?.[0] <= time);
  const clock = (date) => date.toISOString().slice(11, step < MINUTE ? 19 : 16);
  return [every(DAY).map(mark((date) => `${weekday(date)} ${month(date)}`)), every(step).map(mark(clock)).filter(isOpen)];
}
