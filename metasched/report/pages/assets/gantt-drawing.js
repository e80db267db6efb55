// Draws the part of a Gantt chart that is in view, so that a long one costs no more than a short one.
"use strict";

{
  const { svg } = metasched;
  const ruler = document.createElement("canvas").getContext("2d");
  const textWidth = (text) => {
    ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
    return ruler.measureText(text).width;
  };
  const fitted = (text, width) => {
    if (textWidth(text) <= width) return text;
    const letters = [...text].slice(0, width / 3);
    while (letters.length && textWidth(`${letters.join("")}…`) > width) letters.pop();
    return `${letters.join("")}…`;
  };
  const box = (style, x, y, width, height) => svg("rect", { class: style, x, y, width, height });

  function bar(row, { x, y, rowHeight, named }) {
    const height = named ? rowHeight - 10 : Math.max(row.critical ? 2.5 : 1, 0.8 * rowHeight);
    const [middle, bottom] = [y(row), y(row) + height / 2];
    const span = (style, start, finish, share) =>
      box(style, x(start), bottom - share * height, Math.max(1.5, x(finish) - x(start)), share * height);
    const parts = row.segments.map(([start, finish, rate]) => span("work", start, finish, Math.max(0.2, rate)));
    if (row.segments.length > 1) parts.unshift(span("extent", row.start, row.finish, 1));
    if (row.buffer) parts.push(span("buffer", row.finish, row.finish + row.buffer, 1));
    if (!row.segments.length) {
      const r = Math.max(2, height / 2);
      const diamond = `M${x(row.start) - r},${middle}l${r},${-r}l${r},${r}l${-r},${r}z`;
      parts.push(svg("path", { class: "milestone", d: diamond }));
    }
    return svg("g", { class: row.critical ? "bar critical" : "bar", "data-id": row.activity.id }, parts);
  }

  // A link leaves one bar's end and drops onto the other's; where that one is earlier, it doubles back between rows.
  function arrow({ from, to, type, critical, resource, time }, { x, y, rowHeight, named }) {
    const [x1, y1] = [x(time ?? (type[0] === "F" ? from.finish : from.start)), y(from)];
    const inset = to.segments.length && named ? Math.min(5, (x(to.finish) - x(to.start)) / 2) : 0;
    const x2 = type[1] === "F" ? x(to.finish) - inset : x(time ?? to.start) + inset;
    const down = Math.sign(y(to) - y1);
    const y2 = y(to) - (named ? down * (rowHeight / 2 - 5) : 0);
    const direct = type[0] === "F" && x2 >= x1;
    const route = direct ? `H${x2}` : `h${type[0] === "F" ? 4 : -4}V${y(to) - down * (rowHeight / 2 + 1)}H${x2}`;
    return svg("g", { class: `link${critical ? " critical" : ""}${resource ? " handover" : ""}` },
      svg("path", { d: `M${x1},${y1}${route}V${y2}` }),
      named && svg("path", { class: "head", d: `M${x2},${y2}l-3,${-5 * down}h6z` }));
  }

  function marks({ x, width, height, labelWidth, axisHeight, marks }) {
    const inView = marks.filter(([, time]) => x(time) >= labelWidth && x(time) <= width);
    return inView.map(([label, time], line) => {
      const [offset, anchor] = x(time) > (labelWidth + width) / 2 ? [-4, "end"] : [4, "start"];
      const top = 14 * line + 2;
      return svg("g", { class: "mark" },
        svg("path", { d: `M${x(time)},${top}v13M${x(time)},${axisHeight}V${height}` }),
        svg("text", { x: x(time) + offset, y: top + 10, "text-anchor": anchor }, label));
    });
  }

  function label(row, { y, labelWidth }) {
    const text = fitted(row.activity.label, labelWidth - 12);
    return svg("text", { class: row.critical ? "label critical" : "label", x: 6, y: y(row) + 4 }, text);
  }

  // The overview has no room for every name, so those of the critical chain stand beside their bars where they fit.
  function chainLabels({ rows, x, y, width, axisHeight, height }) {
    let taken = -Infinity;
    return rows.filter((row) => row.critical).map((row) => {
      const middle = Math.min(height - 7, Math.max(axisHeight + 7, y(row)));
      if (middle < taken + 20) return null;
      taken = middle;
      const text = fitted(row.activity.label, width / 3);
      const after = x(row.finish) + 8 + textWidth(text) < width;
      const place = { x: after ? x(row.finish) + 8 : x(row.start) - 8, "text-anchor": after ? "start" : "end" };
      return svg("text", { class: "label critical", y: middle + 4, ...place }, text);
    });
  }

  metasched.ganttDrawing = {
    textWidth,
    fitted,

    // `view` holds the sizes, `x(time)` and `y(row)`, and the rows, links, ticks and marks that are in view.
    // `focus` is the layer for what `highlight` draws.
    chart(view, focus) {
      const { x, width, height, labelWidth, axisHeight, ticks, rows, links } = view;
      const criticalLast = (a, b) => Boolean(a.critical) - Boolean(b.critical);
      const labelled = ticks.filter(([time, text]) => x(time) - 5 + textWidth(text) < width);
      const tick = ([time, text]) => svg("text", { class: "tick", x: x(time) - 3, y: axisHeight - 7 }, text);
      return [
        svg("g", {}, ticks.map(([time]) => svg("path", { class: "grid", d: `M${x(time)},0V${height}` }))),
        svg("g", {}, [...links].sort(criticalLast).map((link) => arrow(link, view))),
        svg("g", {}, [...rows].sort(criticalLast).map((row) => bar(row, view))),
        focus,
        box("cover", 0, 0, labelWidth, height),
        svg("g", {}, view.named ? rows.map((row) => label(row, view)) : chainLabels(view)),
        box("cover", 0, 0, width, axisHeight),
        svg("path", { class: "grid", d: `M0,${axisHeight}H${width}` }),
        svg("g", {}, labelled.map(tick)),
        ...marks(view),
      ];
    },

    highlight(row, view) {
      const height = Math.max(3, view.rowHeight);
      const links = row.links.filter((link) => link.from.line >= 0 && link.to.line >= 0);
      return [box("band", 0, view.y(row) - height / 2, view.width, height), ...links.map((link) => arrow(link, view))];
    },
  };
}
