// Ticks, and times as dates. `days` holds each period's date, or is null for a project without dates.
"use strict";

{
  // Round values from `low` to `high`, at least `gap` apart.
  metasched.ticks = (low, high, gap) => {
    const power = 10 ** Math.floor(Math.log10(gap));
    const step = power * [1, 2, 5, 10].find((factor) => power * factor >= gap);
    const ticks = [];
    for (let index = Math.ceil(low / step); index * step <= high + step / 1e6; index++) ticks.push(index * step || 0);
    return ticks;
  };

  const formatter = (parts) => {
    const format = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...parts });
    return (day) => format.format(new Date(day));
  };
  const wholeDate = formatter({ weekday: "short", day: "numeric", month: "short", year: "numeric" });
  const dayAndMonth = formatter({ day: "numeric", month: "short" });
  const monthAndYear = formatter({ month: "short", year: "numeric" });
  const year = formatter({ year: "numeric" });
  const weekOf = (day) => Math.floor((Date.parse(day) / 864e5 + 3) / 7);
  const monthOf = (day) => 12 * day.slice(0, 4) + (day.slice(5, 7) - 1);
  const every = (count, unit) => (day) => Math.floor(unit(day) / count);
  // From fine to coarse: a tick stands wherever `unit` changes.
  const CALENDAR_STEPS = [
    { unit: (day) => day, label: dayAndMonth, pixels: 52 },
    ...[1, 2].map((weeks) => ({ unit: every(weeks, weekOf), label: dayAndMonth, pixels: 56 })),
    ...[1, 3, 6].map((months) => ({ unit: every(months, monthOf), label: monthAndYear, pixels: 72 })),
    ...[1, 5, 20, 100].map((years) => ({ unit: every(12 * years, monthOf), label: year, pixels: 48 })),
  ];

  metasched.calendar = (days) => {
    const dated = (period) => days?.[Math.max(0, period)];
    const text = (period, time) => (dated(period) ? wholeDate(dated(period)) : metasched.number(time));
    const changes = new Map();
    const changesOf = (step) => {
      if (!changes.has(step)) {
        const units = days.map(step.unit);
        changes.set(step, [...units.keys()].filter((period) => units[period] !== units[period - 1]));
      }
      return changes.get(step);
    };

    return {
      start: (time) => text(Math.floor(time), time),
      finish: (time) => text(Math.ceil(time) - 1, time),
      // [time, label] pairs for an axis that runs to `end`, between two times, at `scale` pixels per period.
      ticks(from, to, scale, end) {
        if (!days) {
          const gap = Math.max((24 + 8 * metasched.number(Math.round(end)).length) / scale, end >= 2 ? 1 : 0);
          return metasched.ticks(from, to, gap).map((time) => [time, metasched.number(time)]);
        }
        const fits = (step) => (scale * days.length) / changesOf(step).length >= step.pixels;
        const step = CALENDAR_STEPS.find(fits) ?? CALENDAR_STEPS.at(-1);
        const roomy = changesOf(step).filter((time, i, all) => !((all[i + 1] - time) * scale < 0.85 * step.pixels));
        return roomy.filter((time) => time >= from && time <= to).map((time) => [time, step.label(days[time])]);
      },
    };
  };
}
