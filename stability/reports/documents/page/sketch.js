// A flooding in profile, plan and section. Paths are in metres, with y downwards.
const shapes = data.shapes;
const [[STERN, BOW], [STARBOARD, PORT], [KEEL, TOP]] = shapes.bounds;
const path = (kind, d) => shape("path", { class: kind, d });

// The water and its surface, where the surface is at z = height(u).
function sea(left, right, height) {
  const line = `M${left} ${-height(left)}L${right} ${-height(right)}`;
  const floor = -Math.min(KEEL, height(left), height(right)) + (BOW - STERN);
  return [path("water", `${line}V${floor}H${left}z`), path("waterline", line)];
}

function view(box, [left, right, low, high], hull, outlineOf, flooding, height) {
  const margin = 0.02 * (right - left) + 0.03 * (high - low);
  const [from, to] = [left - margin, right + margin];
  const [water, waterline] = height ? sea(from, to, height) : [[], []];
  const paths = (kind, spaces) => spaces.map(outlineOf).filter(Boolean).map((d) => path(kind, d));
  const [x, y, width] = box;
  const tall = high - low + 2 * margin;
  return shape(
    "svg",
    { x, y, width, height: (width * tall) / (to - from), viewBox: `${from} ${-high - margin} ${to - from} ${tall}` },
    water,
    path("hull", hull),
    paths("boundary", [...data.spaces.keys()]),
    paths("reached", flooding.wet),
    paths("flooded", flooding.flooded),
    waterline,
  );
}

const heightOf = (drawing) => Number(drawing.getAttribute("height"));

function sketch(flooding) {
  const [aft, forward] = shapes.perpendiculars;
  const [atAft, , atForward, heel] = flooding.lying ?? [];
  const along = flooding.lying && ((x) => atAft + ((atForward - atAft) * (x - aft)) / (forward - aft));
  const lengthwise = (name, y, low, high, height) =>
    view([0, y, 720], [STERN, BOW, low, high], shapes.hull[name], (n) => shapes.spaces[n][name], flooding, height);
  const profile = lengthwise("profile", 0, KEEL, TOP, along);
  const plan = lengthwise("plan", heightOf(profile) + 10, STARBOARD, PORT, null);
  const views = [profile, plan];
  let tall = heightOf(profile) + 10 + heightOf(plan);
  const cut = shapes.sections[flooding.station];
  if (cut) {
    // Looking forward, so starboard is on the right.
    const across = along && ((u) => along(cut.x) + u * Math.tan((heel * Math.PI) / 180));
    views.push(view([750, 0, 250], [-PORT, -STARBOARD, KEEL, TOP], cut.hull, (n) => cut.spaces[n], flooding, across));
    plan.append(path("station", `M${cut.x} ${-PORT - 9}V${9 - STARBOARD}`));
    views[2].setAttribute("y", Math.max(0, (tall - heightOf(views[2])) / 2));
    tall = Math.max(tall, heightOf(views[2]));
  }
  return shape("svg", { class: "sketch", viewBox: `0 0 1000 ${tall}`, role: "img", "aria-label": label("page.sketch") }, views);
}
