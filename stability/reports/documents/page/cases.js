// The table of cases: filtered, sorted, and shown a page at a time.
const PAGE = 50;
const reasonOf = (each) => data.texts[each.flooding.words[0]];
const figure = (name, value, decimals) => ({ name, value, isNumber: true, cell: (each) => fixed(value(each), decimals) });
const COLUMNS = {
  number: { name: label("page.case"), value: (each) => each.number, isNumber: true, cell: (each) => element("button", { type: "button" }, each.number) },
  condition: { name: heading("condition"), value: (each) => conditions.get(each.flooding.condition).label },
  side: { name: label("page.side"), value: (each) => label(`common.side.${each.side}`) },
  zones: { name: heading("zones"), value: (each) => (each.last - each.first) * ZONES + each.first, cell: runLabel },
  b: figure("b (m)", (each) => each.b, 2),
  height: { ...figure("H (m)", (each) => each.height ?? Infinity), cell: (each) => (each.height === null ? label("common.max") : fixed(each.height, 2)) },
  p: figure("p", (each) => each.p, 6),
  v: figure("v", (each) => each.v, 4),
  s: { ...figure("s", (each) => each.flooding.s), cell: (each) => shownS(each.flooding.s) },
  level: { name: heading("level"), value: (each) => -each.flooding.s, cell: ({ flooding }) => badge(flooding.level, NUMERALS[flooding.level]) },
  flooded: { name: heading("breached"), value: (each) => namesOf(each.flooding.flooded) },
  reason: { name: heading("reason"), value: reasonOf },
};
const FILTERS = {
  condition: (each, wanted) => each.flooding.condition === wanted,
  side: (each, wanted) => each.side === wanted,
  zones: (each, wanted) => runLabel(each) === wanted,
  level: (each, wanted) => each.flooding.level === wanted,
  text: (each, wanted) => (each.searched ??= folded(`${namesOf(each.flooding.flooded)}\n${reasonOf(each)}`)).includes(folded(wanted)),
};
const filterField = (name) => byId("filters").querySelector(`[name=${name}]`);
const option = ([value, text]) => element("option", { value }, text);
const collator = new Intl.Collator(undefined, { numeric: true });
const compared = (a, b) => (typeof a === "string" ? collator.compare(a, b) : (a > b) - (a < b));

class CaseTable {
  constructor(pick) {
    Object.assign(this, { pick, key: "number", sign: 1, start: 0, rows: cases, current: null });
    this.addFilters();
    const header = ([key, column]) => element(
      "th",
      { scope: "col", "data-key": key, class: column.isNumber ? "n" : "" },
      element("button", { type: "button", onclick: () => this.sortBy(key) }, column.name),
    );
    byId("cases").tHead.append(element("tr", {}, Object.entries(COLUMNS).map(header)));
    byId("previous").onclick = () => this.turnTo(this.start - PAGE);
    byId("next").onclick = () => this.turnTo(this.start + PAGE);
    this.refresh();
  }

  addFilters() {
    const runs = PLACES.map(runLabel);
    const choices = {
      condition: data.conditions.map((each) => [each.name, each.label]),
      side: ["port", "starboard"].map((side) => [side, label(`common.side.${side}`)]),
      zones: runs.map((run) => [run, run]),
      level: ["reasonable", "limited", "critical"].map((level) => [level, levelLabel(level)]),
    };
    for (const [name, pairs] of Object.entries(choices)) {
      filterField(name).append(...[["", label("page.all")], ...pairs].map(option));
    }
    byId("filters").oninput = () => this.refresh();
  }

  // Keep to one run of zones in one loading, or with no run, show every case.
  narrowTo(run, condition) {
    const wanted = run ? { zones: runLabel(run), condition } : {};
    for (const name of Object.keys(FILTERS)) filterField(name).value = wanted[name] ?? "";
    this.refresh();
  }

  sortBy(key) {
    [this.key, this.sign] = [key, key === this.key ? -this.sign : 1];
    this.refresh();
  }

  refresh() {
    const wanted = Object.entries(FILTERS).map(([name, test]) => [test, filterField(name).value]).filter(([, value]) => value);
    this.rows = cases
      .filter((each) => wanted.every(([test, value]) => test(each, value)))
      .map((each) => [COLUMNS[this.key].value(each), each])
      .sort(([a], [b]) => this.sign * compared(a, b))
      .map(([, each]) => each);
    for (const cell of byId("cases").tHead.rows[0].cells) {
      cell.setAttribute("aria-sort", cell.dataset.key !== this.key ? "none" : this.sign > 0 ? "ascending" : "descending");
    }
    this.turnTo(0);
  }

  turnTo(start) {
    const shown = this.rows.slice(start, start + PAGE);
    this.start = start;
    byId("cases").tBodies[0].replaceChildren(...shown.map((each) => this.row(each)));
    byId("count").value = shown.length ? `${start + 1}–${start + shown.length} / ${this.rows.length}` : "0";
    byId("previous").disabled = start === 0;
    byId("next").disabled = start + PAGE >= this.rows.length;
    this.mark(this.current);
  }

  row(each) {
    const cell = (column) => element("td", { class: column.isNumber ? "n" : "" }, (column.cell ?? column.value)(each));
    return element("tr", { "data-case": each.number, onclick: () => this.pick(each) }, Object.values(COLUMNS).map(cell));
  }

  mark(current) {
    this.current = current;
    for (const row of byId("cases").tBodies[0].rows) {
      row.ariaCurrent = Number(row.dataset.case) === current?.number ? "true" : null;
    }
  }
}
