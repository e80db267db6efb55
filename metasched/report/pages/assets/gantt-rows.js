// A schedule's data as rows with their links, and what is said of a row on hover.
"use strict";

{
  const { number } = metasched;
  const MOST_LISTED = 6;

  metasched.ganttRows = (project, schedule) => {
    const byPosition = new Map();
    for (const [position, mode, start, finish, segments] of schedule.bars) {
      byPosition.set(position, {
        position, mode, start, finish,
        activity: project.activities[position],
        segments: segments ?? (finish > start ? [[start, finish, 1]] : []),
        buffer: schedule.buffers[position] ?? 0,
        links: [],
      });
    }
    schedule.chain.forEach(([position, resource, handedOver], step) => {
      const waitsFor = step ? byPosition.get(schedule.chain[step - 1][0]) : null;
      Object.assign(byPosition.get(position), { critical: true, waitsFor, resource, handedOver });
    });

    const links = [];
    const connect = (link) => {
      links.push(link);
      link.from.links.push(link);
      link.to.links.push(link);
    };
    const dropped = new Set(schedule.dropped.map(String));
    for (const [before, after, type, lag, maxLag, flexible] of project.links) {
      const [from, to] = [byPosition.get(before), byPosition.get(after)];
      if (!from || !to || from === to || (flexible && dropped.has(`${before},${after}`))) continue;
      const chosen = (lags) => (Array.isArray(lags) ? lags[from.mode - 1][to.mode - 1] : lags);
      const waits = (row, cause) => row.waitsFor === cause && row.resource === undefined;
      const critical = waits(to, from) || (maxLag !== null && waits(from, to));
      connect({ from, to, type, critical, lag: chosen(lag), maxLag: chosen(maxLag) });
    }
    const rows = [...byPosition.values()];
    for (const to of rows.filter((row) => row.resource)) {
      connect({ from: to.waitsFor, to, type: "FS", critical: true, resource: to.resource, time: to.handedOver });
    }
    return { rows, links };
  };

  const listed = (items) =>
    items.slice(0, MOST_LISTED).join("; ") + (items.length > MOST_LISTED ? `; ${items.length - MOST_LISTED} more` : "");

  const linkText = (other, { type, lag, maxLag }) => {
    const least = lag ? `${lag > 0 ? "+" : ""}${number(lag)}` : "";
    const terms = type + least + (maxLag === null ? "" : `, at most ${number(maxLag)}`);
    return other.activity.label + (terms === "FS" ? "" : ` (${terms})`);
  };

  const durationText = (row, normal) => {
    const worked = row.segments.reduce((sum, [start, finish]) => sum + finish - start, 0);
    const paused = row.finish - row.start - worked;
    const changed = normal !== null && normal !== worked;
    return [
      number(worked),
      changed && `${worked < normal ? "crashed" : "extended"} from ${number(normal)}`,
      paused > 1e-7 && `paused for ${number(paused)}`,
    ].filter(Boolean).join(", ");
  };

  const timeFacts = (row, calendar, normal) => {
    const [start, finish] = [calendar.start(row.start), calendar.finish(row.finish)];
    if (!row.segments.length) return [["Milestone", row.activity.release === row.start ? start : finish]];
    return [["Start", start], ["Finish", finish], ["Duration", durationText(row, normal)]];
  };

  const chainText = ({ critical, waitsFor, resource }) => {
    if (!waitsFor) return critical && "begins it";
    return (resource ? `waits for ${resource} from ` : "held by its link with ") + waitsFor.activity.label;
  };

  metasched.ganttFacts = (row, calendar) => {
    const { id, label, modes, release, deadline, score, summary } = row.activity;
    const [demands, cost, quality, normal] = modes[row.mode - 1];
    const links = row.links.filter((link) => !link.resource);
    const spells = row.segments.map(([start, finish, , use]) => `${use || "work"} for ${number(finish - start)}`);
    return [
      ["ID", id !== label && id],
      ["Part of", summary],
      ...timeFacts(row, calendar, normal),
      ["Buffer", row.buffer > 0 && number(row.buffer)],
      ["Mode", modes.length > 1 && `${row.mode} of ${modes.length}`],
      ["Uses", spells.length > 1 ? listed(spells) : row.segments[0]?.[3] || demands],
      ["Mode's cost", cost !== 0 && number(cost)],
      ["Quality", quality !== 1 && number(quality)],
      ["Optional", score !== undefined && `score ${number(score)}`],
      ["Not before", release !== undefined && calendar.start(release)],
      ["Deadline", deadline !== undefined && calendar.finish(deadline)],
      ["After", listed(links.filter((link) => link.to === row).map((link) => linkText(link.from, link)))],
      ["Before", listed(links.filter((link) => link.from === row).map((link) => linkText(link.to, link)))],
      ["Critical chain", chainText(row)],
    ];
  };
}
