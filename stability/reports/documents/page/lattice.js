// The lattice under the profile, to the same scale, so that each cell stands under its zones. Its top is at y = 0.
const ZONES = data.zones.length - 1;
const { scale: SCALE, cells: PLACES, callouts: CALLOUTS } = data.layout;
const LETTER = 3.4;
const SMALL_LETTER = 2.1;
const NUMBERS = 5;
const KEEL_AT = -NUMBERS - (CALLOUTS.length ? 8.5 : 1);
const TOP_AT = KEEL_AT - SCALE * (TOP - KEEL);
const runKey = ({ first, last }) => `${first}-${last}`;
const placeOf = (run) => PLACES.find((each) => runKey(each) === runKey(run));
const lettering = (text, x, y, size) => shape("text", { x, y, "font-size": size }, text);

// A cell's worst flooding, with its case and remarks, or null where none was calculated.
function worstOf(condition, run) {
  const cell = condition.cells[runKey(run)];
  return cell ? { flooding: data.floodings[cell[0]], ofCase: cases[cell[1] - 1], remarks: cell[2] } : null;
}
const levelOf = (condition, run) => worstOf(condition, run)?.flooding.level ?? "not_calculated";

function latticeCell(place, level, pick) {
  const onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    pick(place);
  };
  return shape(
    "g",
    { class: `cell ${level}`, role: "button", tabindex: 0, "data-zones": runKey(place), onclick: () => pick(place), onkeydown },
    shape("title", {}, `${heading("zones")} ${runLabel(place)}: ${levelLabel(level)}`),
    shape("polygon", { points: place.points.join(" "), class: place.isNarrow ? "narrow" : "" }),
    place.isNarrow ? [] : lettering(NUMERALS[level], ...place.centre, place.isRoomy ? LETTER : SMALL_LETTER),
  );
}

// A call-out has no colour, since it may stand under another zone.
function callout([zone, middle, x], condition, pick) {
  const run = { first: zone, last: zone };
  return shape(
    "g",
    { class: "callout", "data-callout": zone, onclick: () => pick(run) },
    path("leader", `M${middle} 1V${-NUMBERS}L${x} ${-NUMBERS - 2}`),
    shape("rect", { x: x - 1.8, y: -NUMBERS - 7.7, width: 3.6, height: 5.7 }),
    lettering(zone, x, -NUMBERS - 6, 2.5),
    lettering(NUMERALS[levelOf(condition, run)], x, -NUMBERS - 3.4, 2.5),
  );
}

function zoneNumber(zone) {
  const [aft, forward] = [SCALE * data.zones[zone - 1], SCALE * data.zones[zone]];
  return lettering(zone, (aft + forward) / 2, -NUMBERS / 2, Math.min(LETTER, (1.4 * (forward - aft)) / String(zone).length));
}

function listNarrow(condition, pick) {
  const listed = PLACES.filter((each) => each.isListed).sort((a, b) => a.first - b.first || a.last - b.last);
  const choice = (run) => {
    const level = levelOf(condition, run);
    return element("button", { type: "button", class: `badge ${level}`, onclick: () => pick(run) }, `${runLabel(run)}: ${NUMERALS[level]}`);
  };
  byId("narrow").hidden = !listed.length;
  byId("narrow").lastElementChild.replaceChildren(...listed.map(choice));
}

function drawLattice(condition, pick) {
  const called = new Set(CALLOUTS.map(([zone]) => zone));
  const across = [...[STERN, BOW, ...data.zones].map((x) => SCALE * x), ...CALLOUTS.map(([, , x]) => x)];
  const left = Math.min(...across) - 2;
  const width = Math.max(...across) + 2 - left;
  const depth = Math.max(...PLACES.map(({ points }) => Math.max(...points.filter((_, n) => n % 2))));
  const transform = `translate(0 ${KEEL_AT + SCALE * KEEL}) scale(${SCALE})`;
  const lattice = byId("lattice");
  lattice.setAttribute("viewBox", `${left} ${TOP_AT - 1} ${width} ${depth + 2 - TOP_AT}`);
  lattice.style.minWidth = `${3.6 * width}px`;
  lattice.replaceChildren(
    shape("g", { transform }, path("hull", shapes.hull.profile), shapes.spaces.map((each) => path("boundary", each.profile))),
    path("boundary", data.zones.map((x) => `M${SCALE * x} ${TOP_AT}V0`).join("")),
    ...data.zones.slice(1).map((_, before) => before + 1).filter((zone) => !called.has(zone)).map(zoneNumber),
    ...PLACES.map((place) => latticeCell(place, levelOf(condition, place), pick)),
    ...CALLOUTS.map((each) => callout(each, condition, pick)),
    shape("g", { id: "picked" }),
  );
  listNarrow(condition, pick);
}

function markRun(run) {
  byId("picked").replaceChildren();
  if (!run) return;
  const [x, end] = [SCALE * data.zones[run.first - 1], SCALE * data.zones[run.last]];
  byId("picked").append(
    shape("rect", { class: "span", x, y: TOP_AT, width: end - x, height: KEEL_AT - TOP_AT }),
    shape("polygon", { class: "ring", points: placeOf(run).points.join(" ") }),
  );
}
