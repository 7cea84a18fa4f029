// What the reader has picked: a cell, a set of compartments, or a case.
const MOST_OTHERS = 8;
const boxes = data.spaces.map(() => element("input", { type: "checkbox", onchange: () => pickSpaces(ticked()) }));
const ticked = () => [...boxes.keys()].filter((space) => boxes[space].checked);
const loading = () => conditions.get(byId("condition").value);
const table = new CaseTable(pickCase);
let pickAgain = () => pickSpaces([]);

function markPick(run, spaces, current) {
  markRun(run);
  boxes.forEach((box, space) => { box.checked = spaces.includes(space); });
  table.mark(current);
}

function showCase(each) {
  markPick(each, each.flooding.flooded, each);
  showResult(floodingPanel(each.flooding, each));
}

function pickRun(run) {
  pickAgain = () => pickRun(run);
  const [, , number] = loading().cells.find(([first, last]) => first === run.first && last === run.last);
  table.narrowTo(run, loading().name);
  if (number !== null) return showCase(cases[number - 1]);
  markPick(run, [], null);
  showResult(uncalculatedPanel(`${heading("zones")} ${runLabel(run)}`, "page.no_run"));
}

function pickCase(each) {
  pickAgain = () => pickSpaces(each.flooding.flooded);
  byId("condition").value = each.flooding.condition;
  drawLattice(loading(), pickRun);
  showCase(each);
  byId("result").scrollIntoView();
}

// Only their names are offered: a result is shown for exactly the set that is ticked, or not at all.
function largerSets(spaces, floodings) {
  const holding = floodings.filter((each) => spaces.every((n) => each.flooded.includes(n) || each.wet.includes(n)));
  const sets = [...new Map(holding.map((each) => [String(each.flooded), each.flooded])).values()];
  const choice = (set) => element("li", {}, element("button", { type: "button", onclick: () => pickSpaces(set) }, namesOf(set)));
  const nearest = sets.sort((a, b) => a.length - b.length).slice(0, MOST_OTHERS);
  if (!nearest.length) return [];
  return element("div", { class: "others" }, element("h2", {}, label("page.others")), element("ul", {}, nearest.map(choice)));
}

function pickSpaces(spaces) {
  pickAgain = () => pickSpaces(spaces);
  markPick(null, spaces, null);
  if (!spaces.length) return showResult(element("p", { class: "note" }, label("page.nothing")));
  const name = loading().name;
  const floodings = data.floodings.filter((each) => each.condition === name);
  const exact = floodings.filter((each) => String(each.flooded) === String(spaces));
  const found = [...new Map(exact.map((each) => [JSON.stringify(each), each])).values()].sort((a, b) => a.s - b.s);
  if (!found.length) {
    const drawing = sketch({ flooded: spaces, wet: [], lying: null });
    return showResult(uncalculatedPanel(namesOf(spaces), "page.no_set"), drawing, largerSets(spaces, floodings));
  }
  const note = found.length > 1 ? element("p", { class: "note" }, label("page.several")) : [];
  showResult(note, found.map((each) => floodingPanel(each)));
}

function changeLoading() {
  drawLattice(loading(), pickRun);
  pickAgain();
}

byId("condition").append(...data.conditions.map((each) => option([each.name, `${each.label} · ${each.loading}`])));
byId("condition").onchange = changeLoading;
byId("key").append(...Object.keys(NUMERALS).map((level) => element("li", {}, badge(level))));
byId("spaces").append(...boxes.map((box, space) => element("label", {}, box, " ", data.spaces[space])));
byId("clear").onclick = () => {
  table.narrowTo(null);
  pickSpaces([]);
};
byId("find-space").oninput = ({ target }) => boxes.forEach((box, space) => {
  box.parentNode.hidden = !box.checked && !folded(data.spaces[space]).includes(folded(target.value));
});
changeLoading();
