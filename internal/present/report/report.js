"use strict";

// Runs an action on a click, or on Enter or Space.
function operable(element, action) {
  element.tabIndex = 0;
  element.addEventListener("click", action);
  element.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      action();
    }
  });
}

// In either direction, measured figures come first, then lower bounds, then words.
function sortKey(cell) {
  const text = cell.textContent.trim();
  const figure = cell.classList.contains("left") ? null : /^\[?(>?)(-?\d[\d.]*(?:e[-+]?\d+)?)/.exec(text);
  if (!figure) return { standing: text ? 2 : 3, value: 0, text };
  return { standing: figure[1] ? 1 : 0, value: Number(figure[2]), text: "" };
}

// A click on a heading sorts upwards, then downwards, then as the table was.
function makeSortable(table) {
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const headings = [...table.tHead.lastElementChild.cells];
  const words = new Intl.Collator("en", { numeric: true });
  headings.forEach((heading, column) => {
    heading.ariaSort = "none";
    operable(heading, () => {
      const order = { none: "ascending", ascending: "descending", descending: "none" }[heading.ariaSort];
      const sign = { ascending: 1, descending: -1 }[order];
      for (const other of headings) other.ariaSort = other === heading ? order : "none";
      const keyed = rows.map((row) => ({ row, ...sortKey(row.cells[column]) }));
      if (sign) keyed.sort((a, b) => a.standing - b.standing || sign * (a.value - b.value || words.compare(a.text, b.text)));
      body.append(...keyed.map((entry) => entry.row));
    });
  });
}

// A row stays if it has every word that is typed.
function makeFilterable(table) {
  const rows = [...table.tBodies[0].rows];
  const fold = (text) => text.normalize("NFKC").toLowerCase();
  const texts = rows.map((row) => fold([...row.cells].map((cell) => cell.textContent).join(" ")));
  const input = Object.assign(document.createElement("input"), { type: "search", className: "filter", placeholder: "Filter rows", ariaLabel: "Filter rows" });
  const count = document.createElement("output");
  input.addEventListener("input", () => {
    const wanted = fold(input.value).split(/\s+/);
    rows.forEach((row, i) => (row.hidden = !wanted.every((word) => texts[i].includes(word))));
    count.value = input.value ? `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows` : "";
  });
  table.parentElement.before(input, count);
}

function makeToggles(svg) {
  for (const entry of svg.querySelectorAll("g.legend[data-series]")) {
    entry.role = "button";
    entry.ariaPressed = "true";
    operable(entry, () => {
      const hide = entry.ariaPressed === "true";
      entry.ariaPressed = String(!hide);
      for (const series of svg.querySelectorAll("g.series")) {
        if (series.dataset.series === entry.dataset.series) series.classList.toggle("off", hide);
      }
    });
  }
}

// The browser's own tooltips are slow, so their text moves to one of ours.
function makeTooltip() {
  for (const title of document.querySelectorAll("svg .point > title")) {
    title.parentElement.dataset.value = title.textContent;
    title.remove();
  }
  for (const cell of document.querySelectorAll("td[title]")) {
    cell.dataset.value = cell.title;
    cell.removeAttribute("title");
  }
  const tooltip = Object.assign(document.createElement("div"), { id: "tooltip", role: "tooltip", hidden: true });
  document.body.append(tooltip);
  document.addEventListener("mousemove", (event) => {
    const source = event.target.closest?.("[data-value]");
    tooltip.hidden = !source;
    if (!source) return;
    tooltip.textContent = source.dataset.value;
    tooltip.style.left = "0";
    tooltip.style.left = `${Math.max(0, Math.min(event.clientX + 12, innerWidth - tooltip.offsetWidth - 20))}px`;
    tooltip.style.top = `${Math.min(event.clientY + 14, innerHeight - tooltip.offsetHeight)}px`;
  });
}

for (const table of document.querySelectorAll("table")) {
  if (table.tBodies[0].rows.length > 1) {
    makeSortable(table);
    makeFilterable(table);
  }
}
document.querySelectorAll("figure > svg").forEach(makeToggles);
makeTooltip();
