// The panel that shows what was picked. It is always written afresh, so nothing of an earlier pick stays in it.
const textsAt = (places) => places.map((place) => data.texts[place]).join("\n");
const metres = (value) => (value === null ? label("common.max") : `${fixed(value, 2)} m`);

function caseFacts(each) {
  return [
    ["case", label("page.case"), each.number],
    ["zones", heading("zones"), `${runLabel(each)}, ${label(`common.side.${each.side}`)}`],
    ["b", label("page.penetration"), metres(each.b)],
    ["height", label("page.height"), metres(each.height)],
  ];
}

function lyingFacts({ lying, words, nearest }) {
  if (!lying) return [];
  return [
    ["draughts", label("page.draughts"), `${lying.slice(0, 3).map((value) => fixed(value, 2)).join(", ")} m`],
    ["heel", `${heading("heel")} (°)`, data.texts[words[1]]],
    ["gm", "GM", lying[4] === null ? "–" : metres(lying[4])],
    ["nearest", heading("nearest"), textsAt(nearest)],
  ];
}

function floodingPanel(flooding, ofCase, notes = []) {
  const facts = [
    ["flooded", heading("breached"), namesOf(flooding.flooded)],
    ["condition", heading("condition"), conditions.get(flooding.condition).label],
    ["remarks", heading("remarks"), textsAt(flooding.remarks)],
    ...lyingFacts(flooding),
    ["crossing", label("page.cross_flooding"), textsAt(flooding.crossing)],
    ["reason", heading("reason"), data.texts[flooding.words[0]]],
    ...(ofCase ? caseFacts(ofCase) : []),
  ];
  const pair = ([key, name, value]) => [element("dt", {}, name), element("dd", { "data-fact": key }, value)];
  return element(
    "div",
    { class: "flooding" },
    element("h2", {}, badge(flooding.level), " s = ", element("span", { "data-fact": "s" }, shownS(flooding.s))),
    flooding.lying ? [] : element("p", { class: "warning" }, data.texts[flooding.words[1]]),
    notes.map((text) => element("p", { class: "remark" }, text)),
    sketch(flooding),
    element("dl", {}, facts.filter(([, , value]) => value !== "").map(pair)),
  );
}

function uncalculatedPanel(subject, why) {
  return [
    element("h2", {}, badge("not_calculated")),
    element("p", {}, subject),
    element("p", { class: "warning uncalculated" }, label(why)),
  ];
}

const showResult = (...parts) => byId("result").replaceChildren(...parts.flat());
