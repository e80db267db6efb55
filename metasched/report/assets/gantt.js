// The Gantt chart: its controls, scrolling and hover. `metasched.gantt(element, project).show(schedule)` draws one.
"use strict";

{
  const { html, svg, tooltip, ganttDrawing: drawing } = metasched;
  const ROW_HEIGHT = 24;
  const MARGIN = 12;
  const MOST_ROWS_NAMED_AT_FIRST = 150;
  const MOST_LINKS_SHOWN_AT_FIRST = 120;
  const MOST_LINKS_DRAWN = 3000;
  const MOST_ZOOM = 1024;
  const ORDERS = {
    start: (a, b) => a.start - b.start || a.finish - b.finish || a.position - b.position,
    file: (a, b) => a.position - b.position,
  };

  class Gantt {
    constructor(element, project) {
      this.project = project;
      this.calendar = metasched.calendar(project.days);
      this.zoom = 1;
      this.focus = svg("g", { class: "focus" });
      this.picture = svg("svg", {
        role: "img",
        "aria-label": "Gantt chart",
        pointermove: (event) => this.hover(event),
        pointerleave: () => this.leave(),
        click: (event) => this.open(event),
      });
      this.sheet = html("div", {}, this.picture);
      this.scroller = html("div", { class: "gantt-scroller", tabindex: 0, scroll: () => this.draw() }, this.sheet);
      this.legend = html("div", { class: "gantt-legend" });
      element.replaceChildren(html("div", { class: "gantt" }, this.makeControls(), this.scroller, this.legend));
      metasched.onResize(this.scroller, () => this.draw());
      for (const name of ["beforeprint", "afterprint"]) {
        addEventListener(name, () => {
          this.printing = name === "beforeprint";
          this.draw();
        });
      }
    }

    makeControls() {
      const input = () => this.arrange();
      const choice = (name, options) =>
        html("select", { "aria-label": name, input }, Object.entries(options).map(([value, text]) => html("option", { value }, text)));
      const zoomButton = (text, name, factor) => html("button", { "aria-label": name, click: () => this.zoomBy(factor) }, text);
      this.controls = {
        search: html("input", { type: "search", placeholder: "Find an activity", "aria-label": "Find an activity", input }),
        rows: choice("Rows", { named: "All activities", overview: "Overview", critical: "Critical chain" }),
        order: choice("Order", { start: "By start", file: "In file order" }),
        links: choice("Links", { all: "All links", critical: "Critical links", none: "No links" }),
        zoomOut: zoomButton("−", "Zoom out", 0.5),
        zoomIn: zoomButton("+", "Zoom in", 2),
        count: html("span", { class: "muted" }),
      };
      return html("div", { class: "controls" }, Object.values(this.controls));
    }

    show(schedule) {
      const first = !this.schedule;
      this.schedule = schedule;
      this.all = metasched.ganttRows(this.project, schedule);
      const { rows, links } = this.all;
      if (first && rows.length > MOST_ROWS_NAMED_AT_FIRST) this.controls.rows.value = "overview";
      if (first && links.length > MOST_LINKS_SHOWN_AT_FIRST) this.controls.links.value = "critical";
      const longest = rows.map((row) => row.activity.label).sort((a, b) => b.length - a.length).slice(0, 20);
      this.longestLabel = Math.max(0, ...longest.map(drawing.textWidth));
      const keys = [
        ["work", "Activity", rows.some((row) => !row.critical)],
        ["critical", "Critical chain", schedule.chain.length],
        ["handover", "Waits for a resource", links.some((link) => link.resource)],
        ["extent", "Pause or slower work", rows.some((row) => row.segments.length > 1)],
        ["buffer", "Buffer", rows.some((row) => row.buffer)],
        ["milestone", "Milestone", rows.some((row) => !row.segments.length)],
      ].filter(([, , used]) => used);
      this.legend.replaceChildren(...keys.map(([style, text]) => html("span", {}, html("i", { class: style }), text)));
      this.arrange();
      return this;
    }

    // Chooses and orders the rows. One that is not shown is on line -1.
    arrange() {
      const { search, rows, order, count } = this.controls;
      const words = search.value.trim().toLowerCase();
      const wanted = ({ activity, critical }) =>
        (critical || rows.value !== "critical") && `${activity.id}\n${activity.label}`.toLowerCase().includes(words);
      this.rows = this.all.rows.filter(wanted).sort(ORDERS[order.value]);
      for (const row of this.all.rows) row.line = -1;
      this.rows.forEach((row, line) => (row.line = line));
      const [shown, total] = [this.rows.length, this.all.rows.length].map(metasched.number);
      count.textContent = `${shown === total ? "" : `${shown} of `}${total} ${total === "1" ? "activity" : "activities"}`;
      this.draw();
      if (this.view?.named === false) count.append("; click one to see the names");
    }

    // Sizes the chart, and works out what is in view.
    layOut() {
      const { scroller, rows, schedule } = this;
      const axisHeight = 24 + 14 * schedule.marks.length;
      const room = Math.max(360, 0.78 * innerHeight) - axisHeight - 4;
      const rowHeight = this.controls.rows.value === "overview" ? Math.min(ROW_HEIGHT, room / rows.length) : ROW_HEIGHT;
      const named = rowHeight === ROW_HEIGHT;
      const fullHeight = axisHeight + 4 + Math.round(rows.length * rowHeight);
      const height = this.printing ? fullHeight : Math.min(fullHeight, Math.ceil(room) + axisHeight + 4);
      this.sheet.style.height = `${fullHeight}px`;
      scroller.style.overflow = `${this.zoom > 1 ? "scroll" : "hidden"} ${fullHeight > height ? "scroll" : "hidden"}`;
      scroller.style.height = `${height + scroller.offsetHeight - scroller.clientHeight}px`;

      const width = scroller.clientWidth;
      const labelWidth = named ? Math.min(this.longestLabel + 16, 0.34 * width, 320) : 0;
      const scale = (this.zoom * Math.max(1, width - labelWidth - 2 * MARGIN)) / schedule.end;
      this.sheet.style.width = `${labelWidth + 2 * MARGIN + scale * schedule.end}px`;
      const { scrollLeft: left, scrollTop: top } = scroller;
      const x = (time) => labelWidth + MARGIN + time * scale - left;
      const y = (row) => axisHeight + 2 + (row.line + 0.5) * rowHeight - top;
      const lineAt = (pixel) => Math.floor((pixel + top - axisHeight - 2) / rowHeight);
      const [first, last] = [Math.max(0, lineAt(axisHeight)), lineAt(height)];
      const ticks = this.calendar.ticks(Math.max(0, (left - 8) / scale), Math.min(schedule.end, (left + width) / scale), scale, schedule.end);
      const inView = { rows: rows.slice(first, last + 1), links: this.linksAcross(first, last), ticks, marks: schedule.marks };
      return { width, height, labelWidth, axisHeight, rowHeight, named, x, y, lineAt, ...inView };
    }

    linksAcross(first, last) {
      const wanted = this.controls.links.value;
      const links = this.all.links.filter(({ from, to, critical }) => {
        const [upper, lower] = [Math.min(from.line, to.line), Math.max(from.line, to.line)];
        return (wanted === "all" || (wanted === "critical" && critical)) && upper >= 0 && upper <= last && lower >= first;
      });
      // So many would be one grey area, and slow. Hovering still shows a row's own.
      return links.length > MOST_LINKS_DRAWN ? links.filter((link) => link.critical) : links;
    }

    draw() {
      if (!this.rows || !this.scroller.clientWidth) return;
      this.view = this.layOut();
      const { width, height, named } = this.view;
      this.picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
      Object.assign(this.picture.style, { width: `${width}px`, height: `${height}px` });
      this.picture.classList.toggle("overview", !named);
      this.picture.replaceChildren(...drawing.chart(this.view, this.focus));
      this.controls.zoomOut.disabled = this.zoom === 1;
      this.controls.zoomIn.disabled = this.zoom === MOST_ZOOM;
      this.leave();
    }

    zoomBy(factor) {
      const half = (this.view.width - this.view.labelWidth) / 2;
      const left = this.scroller.scrollLeft;
      this.zoom *= factor;
      this.layOut();
      this.scroller.scrollLeft = left && (left + half) * factor - half;
      this.draw();
    }

    rowAt(event) {
      const pixel = event.clientY - this.picture.getBoundingClientRect().top;
      return pixel > this.view.axisHeight ? this.rows[this.view.lineAt(pixel)] : undefined;
    }

    hover(event) {
      const row = this.rowAt(event);
      if (!row) return this.leave();
      this.focus.replaceChildren(...drawing.highlight(row, this.view));
      tooltip.show(event, row.activity.label, metasched.ganttFacts(row, this.calendar));
    }

    leave() {
      this.focus.replaceChildren();
      tooltip.hide();
    }

    // A click in the overview opens the named rows there. Elsewhere it is how a touch screen hovers.
    open(event) {
      const row = this.rowAt(event);
      if (!row || this.view.named) return this.hover(event);
      this.controls.rows.value = "named";
      this.arrange();
      this.scroller.scrollTop = row.line * ROW_HEIGHT - this.view.height / 2;
    }
  }

  metasched.gantt = (element, project) => new Gantt(element, project);
  metasched.charts.gantt = (element, { project, schedule }) => metasched.gantt(element, project).show(schedule);
}
