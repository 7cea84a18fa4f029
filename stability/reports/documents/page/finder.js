// What the reader has picked: a cell, a set of compartments, or a case.
const MOST_OTHERS = 8;
const boxes = data.spaces.map(() => element("input", { type: "checkbox", autocomplete: "off", onchange: () => pickSpaces(ticked()) }));
const ticked = () => [...boxes.keys()].filter((space) => boxes[space].checked);
const loading = () => conditions.get(byId("condition").value);
const table = new CaseTable(pickCase);
let pickAgain = () => pickSpaces([]);

function markPick(run, spaces, current) {
  markRun(run);
  boxes.forEach((box, space) => { box.checked = spaces.includes(space); });
  table.mark(current);
}

function showCase(each, flooding = each.flooding, notes = []) {
  markPick(each, flooding.flooded, each);
  showResult(floodingPanel(flooding, each, notes));
}

function pickRun(run) {
  pickAgain = () => pickRun(run);
  const worst = worstOf(loading(), run);
  table.narrowTo(run, loading().name);
  if (worst) {
    const least = worst.flooding.level === "critical" ? [label("page.least_fatal")] : [];
    return showCase(worst.ofCase, worst.flooding, [...least, ...worst.remarks.map((place) => data.texts[place])]);
  }
  markPick(run, [], null);
  showResult(uncalculatedPanel(`${heading("zones")} ${runLabel(run)}`, "page.no_run"));
}

// The browser is told to restore no control, since it would do so without a word to this script.
// The loading is kept with the page's place in the history instead, for Back and for a reload.
const rememberLoading = () => history.replaceState({ loading: loading().name }, "");

function showLoading() {
  drawLattice(loading(), pickRun);
  rememberLoading();
}

function pickCase(each) {
  pickAgain = () => pickSpaces(each.flooding.flooded);
  byId("condition").value = each.flooding.condition;
  showLoading();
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
  const found = [...new Map(exact.map((each) => [JSON.stringify(each), each])).values()];
  if (!found.length) {
    const drawing = sketch({ flooded: spaces, wet: [], lying: null });
    return showResult(uncalculatedPanel(namesOf(spaces), "page.no_set"), drawing, largerSets(spaces, floodings));
  }
  const note = found.length > 1 ? element("p", { class: "note" }, label("page.several")) : [];
  showResult(note, found.map((each) => floodingPanel(each)));
}

function changeLoading() {
  showLoading();
  pickAgain();
}

byId("condition").append(...data.conditions.map((each) => option([each.name, `${each.label} · ${each.loading}`])));
if (conditions.has(history.state?.loading)) byId("condition").value = history.state.loading;
byId("condition").onchange = changeLoading;
addEventListener("hashchange", rememberLoading);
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
