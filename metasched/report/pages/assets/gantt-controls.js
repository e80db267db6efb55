// What stands around a Gantt chart: its controls and its legend.
"use strict";

{
  const { html } = metasched;

  // `input` is called when a choice changes, and `zoomBy(factor)` by the two buttons.
  metasched.ganttControls = (input, zoomBy) => {
    const option = ([value, text]) => html("option", { value }, text);
    const choice = (name, options) =>
      html("select", { "aria-label": name, input }, Object.entries(options).map(option));
    const button = (text, name, factor) => html("button", { "aria-label": name, click: () => zoomBy(factor) }, text);
    return {
      search: html("input", { type: "search", placeholder: "Find an activity", "aria-label": "Find", input }),
      rows: choice("Rows", { named: "All activities", overview: "Overview", critical: "Critical chain" }),
      order: choice("Order", { start: "By start", file: "In file order" }),
      links: choice("Links", { all: "All links", critical: "Critical links", none: "No links" }),
      zoomOut: button("−", "Zoom out", 0.5),
      zoomIn: button("+", "Zoom in", 2),
      count: html("span", { class: "muted" }),
    };
  };

  metasched.ganttLegend = ({ rows }) => {
    const keys = [
      ["work", "Activity", (row) => !row.critical],
      ["critical", "Critical chain", (row) => row.critical],
      ["handover", "Waits for a resource", (row) => row.resource],
      ["extent", "Pause or slower work", (row) => row.segments.length > 1],
      ["buffer", "Buffer", (row) => row.buffer],
      ["milestone", "Milestone", (row) => !row.segments.length],
    ];
    const used = keys.filter(([, , applies]) => rows.some(applies));
    return used.map(([style, text]) => html("span", {}, html("i", { class: style }), text));
  };
}
