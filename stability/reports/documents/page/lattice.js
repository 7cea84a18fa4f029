// The lattice under the profile. Its cells are all one size, and a line joins each to its zone.
const ZONES = data.zones.length - 1;
const STEP = Math.min(980 / ZONES, 140);
const RISE = Math.min(STEP * 0.62, 48);
const LETTER = Math.min(STEP * 0.36, 22);
const SCALE = Math.min(980 / (BOW - STERN), 170 / (TOP - KEEL));
const KEEL_AT = 6 + SCALE * (TOP - KEEL);
const BASE = KEEL_AT + 62;
const atX = (x) => 500 + SCALE * (x - (STERN + BOW) / 2);
const atLimit = (limit) => 500 + STEP * (limit - ZONES / 2);

function corners({ first, last }) {
  const [x, y] = [atLimit((first - 1 + last) / 2), BASE + RISE * (last - first)];
  const top = first === last ? [] : [[x, y - RISE]];
  return [[x - STEP / 2, y], ...top, [x + STEP / 2, y], [x, y + RISE]];
}

function latticeCell([first, last, number], pick) {
  const run = { first, last };
  const level = number === null ? "not_calculated" : cases[number - 1].flooding.level;
  const name = `${heading("zones")} ${runLabel(run)}: ${levelLabel(level)}`;
  const points = corners(run);
  const [x, y] = [points.at(-1)[0], points[0][1] + (first === last ? RISE * 0.34 : 0)];
  const onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    pick(run);
  };
  return shape(
    "g",
    { class: `cell ${level}`, role: "button", tabindex: 0, "data-zones": `${first}-${last}`, onclick: () => pick(run), onkeydown },
    shape("title", {}, name),
    shape("polygon", { points: points.join(" ") }),
    shape("text", { x, y, "font-size": LETTER, "font-weight": 600 }, NUMERALS[level]),
  );
}

function drawLattice(condition, pick) {
  const rows = Math.max(...condition.cells.map(([first, last]) => last - first + 1));
  const transform = `translate(${atX(0)} ${KEEL_AT + SCALE * KEEL}) scale(${SCALE})`;
  const leader = (x, limit) => `M${atX(x)} 2V${KEEL_AT + 4}L${atLimit(limit)} ${BASE - 28}V${BASE}`;
  const number = (_, zone) => shape("text", { x: atLimit(zone + 0.5), y: BASE - 13, "font-size": LETTER }, zone + 1);
  const lattice = byId("lattice");
  lattice.setAttribute("viewBox", `0 0 1000 ${BASE + RISE * rows + 6}`);
  lattice.style.minWidth = `${ZONES * 22}px`;
  lattice.replaceChildren(
    shape("g", { transform }, path("hull", shapes.hull.profile), shapes.spaces.map((each) => path("boundary", each.profile))),
    path("boundary", data.zones.map(leader).join("")),
    ...data.zones.slice(1).map(number),
    ...condition.cells.map((cell) => latticeCell(cell, pick)),
    shape("g", { id: "picked" }),
  );
}

function markRun(run) {
  byId("picked").replaceChildren();
  if (!run) return;
  const [x, end] = [atX(data.zones[run.first - 1]), atX(data.zones[run.last])];
  byId("picked").append(
    shape("rect", { class: "span", x, y: 2, width: end - x, height: KEEL_AT + 2 }),
    shape("polygon", { class: "ring", points: corners(run).join(" ") }),
  );
}
