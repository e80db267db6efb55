// The Gantt chart: what is in view, and what the pointer does.
// `metasched.gantt(element, project).show(schedule)` draws one.
"use strict";

{
  const { html, svg, tooltip, ganttDrawing: drawing } = metasched;
  const ROW_HEIGHT = 24;
  const MARGIN = 12;
  const MOST_ROWS_UNSCROLLED = 60;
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
      this.scroller = html("div", { class: "gantt-scroller", tabindex: 0, scroll: () => this.scrolled() }, this.sheet);
      this.legend = html("div", { class: "gantt-legend" });
      this.controls = metasched.ganttControls((event) => this.choose(event), (factor) => this.zoomBy(factor));
      const controls = html("div", { class: "controls" }, Object.values(this.controls));
      element.replaceChildren(html("div", { class: "gantt" }, controls, this.scroller, this.legend));
      metasched.onResize(this.scroller, () => this.draw());
      for (const name of ["beforeprint", "afterprint"]) {
        addEventListener(name, () => {
          this.printing = name === "beforeprint";
          this.draw();
        });
      }
    }

    show(schedule) {
      const first = !this.schedule;
      this.schedule = schedule;
      this.all = metasched.ganttRows(this.project, schedule);
      const { rows, links } = this.all;
      if (first && rows.length > MOST_ROWS_UNSCROLLED) this.controls.rows.value = "overview";
      if (first && links.length > MOST_LINKS_SHOWN_AT_FIRST) this.controls.links.value = "critical";
      const longest = rows.map((row) => row.activity.label).sort((a, b) => b.length - a.length).slice(0, 20);
      this.longestLabel = Math.max(0, ...longest.map(drawing.textWidth));
      this.legend.replaceChildren(...metasched.ganttLegend(this.all));
      this.arrange();
      return this;
    }

    choose({ target }) {
      if (target === this.controls.rows) this.zoom = 1;
      this.arrange();
      this.follow();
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
      const noun = total === "1" ? "activity" : "activities";
      count.textContent = shown === total ? `${total} ${noun}` : `${shown} of ${total} ${noun}`;
      this.draw();
      if (this.view?.named === false) count.append("; click to see their names");
    }

    // Sizes the chart, and works out what is in view.
    layOut() {
      const { scroller, rows, schedule } = this;
      const { marks } = schedule;
      const axisHeight = 24 + 14 * marks.length;
      const room = Math.max(360, 0.78 * innerHeight) - axisHeight - 4;
      const rowHeight = this.controls.rows.value === "overview" ? Math.min(ROW_HEIGHT, room / rows.length) : ROW_HEIGHT;
      const named = rowHeight === ROW_HEIGHT;
      const fullHeight = axisHeight + 4 + Math.round(rows.length * rowHeight);
      const whole = this.printing || rows.length <= MOST_ROWS_UNSCROLLED;
      const height = whole ? fullHeight : Math.min(fullHeight, Math.ceil(room) + axisHeight + 4);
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
      const timeAt = (pixel) => Math.min(schedule.end, Math.max(0, (pixel - x(0)) / scale));
      const ticks = this.calendar.ticks(timeAt(labelWidth + 3), timeAt(width), scale, schedule.end);
      const inView = { rows: rows.slice(first, last + 1), links: this.linksAcross(first, last), ticks };
      return { width, height, labelWidth, axisHeight, rowHeight, named, top, x, y, lineAt, timeAt, marks, ...inView };
    }

    linksAcross(first, last) {
      const wanted = this.controls.links.value;
      const links = this.all.links.filter(({ from, to, critical }) => {
        const [upper, lower] = [Math.min(from.line, to.line), Math.max(from.line, to.line)];
        const chosen = wanted === "all" || (wanted === "critical" && critical);
        return chosen && upper >= 0 && upper <= last && lower >= first;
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

    scrolled() {
      const before = this.view.top;
      this.draw();
      if (this.view.top !== before) this.follow();
    }

    // Keeps the bars in sight as a zoomed chart moves to other rows.
    follow() {
      const { rows, x, labelWidth, width } = this.view;
      const inSight = rows.filter((row) => x(row.finish) >= labelWidth && x(row.start) <= width);
      if (inSight.length < rows.length / 2) this.centreOn(rows[rows.length >> 1].start);
    }

    centreOn(time) {
      const { x, labelWidth, width } = this.layOut();
      this.scroller.scrollLeft += x(time) - (labelWidth + width) / 2;
      this.draw();
    }

    zoomBy(factor) {
      const { labelWidth, width, timeAt } = this.view;
      this.zoom *= factor;
      this.centreOn(timeAt((labelWidth + width) / 2));
      this.follow();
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

    // A click in the overview opens the named rows there, zoomed to fit. Elsewhere it is how a touch screen hovers.
    open(event) {
      const row = this.rowAt(event);
      if (!row || this.view.named) return this.hover(event);
      this.controls.rows.value = "named";
      this.arrange();
      this.scroller.scrollTop = row.line * ROW_HEIGHT - this.view.height / 2;
      const { rows } = this.layOut();
      const span = Math.max(...rows.map((each) => each.finish)) - Math.min(...rows.map((each) => each.start));
      this.zoom = Math.min(MOST_ZOOM, 2 ** Math.max(0, Math.floor(Math.log2(this.schedule.end / (1.5 * span || 1)))));
      this.centreOn(row.start);
    }
  }

  metasched.gantt = (element, project) => new Gantt(element, project);
  metasched.charts.gantt = (element, { project, schedule }) => metasched.gantt(element, project).show(schedule);
}
