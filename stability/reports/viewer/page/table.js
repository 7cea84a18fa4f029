// The capacity table. It is one stop for the Tab key, however long it is; the arrow keys move inside it.

class SpaceTable {
  // `picked` is called with a surface's number, and `changed` when a space is hidden or shown.
  constructor(table, filter, { picked, changed }) {
    this.rows = [...table.tBodies[0].rows];
    this.rows.forEach((row, place) => {
      row.addEventListener("click", (event) => (event.target.matches("input") ? changed() : picked(place + 1)));
      row.addEventListener("keydown", (event) => this.step(event, row));
      row.addEventListener("focusin", (event) => this.setStop(event.target));
    });
    filter.addEventListener("input", () => this.narrow(filter.value));
    this.narrow("");
  }

  setStop(control) {
    if (this.stop) this.stop.tabIndex = -1;
    this.stop = control;
    if (control) control.tabIndex = 0;
  }

  narrow(words) {
    const plain = (text) => text.normalize("NFKC").toLowerCase().trim();
    for (const row of this.rows) row.hidden = !plain(row.cells[1].textContent).includes(plain(words));
    this.setStop(this.rows.find((row) => !row.hidden)?.querySelector("button"));
  }

  step(event, row) {
    const listed = this.rows.filter((each) => !each.hidden), place = listed.indexOf(row), kind = event.target.localName;
    const move = {
      ArrowUp: [place - 1, kind], ArrowDown: [place + 1, kind], Home: [0, kind], End: [listed.length - 1, kind],
      ArrowLeft: [place, "input"], ArrowRight: [place, "button"],
    }[event.key];
    if (!move) return;
    event.preventDefault();
    listed[move[0]]?.querySelector(move[1]).focus();
  }

  box(surface) {
    return this.rows[surface - 1].querySelector("input");
  }

  get shown() {
    return this.rows.map((_, place) => place + 1).filter((surface) => this.box(surface).checked);
  }

  showAll() {
    this.rows.forEach((_, place) => (this.box(place + 1).checked = true));
  }

  mark(surface) {
    this.rows.forEach((row, place) => {
      row.classList.toggle("is-picked", place + 1 === surface);
      row.querySelector("button").setAttribute("aria-pressed", place + 1 === surface);
    });
    // On a small screen the table is below the ship, which must not scroll out of sight.
    const panel = this.rows[0]?.closest("aside");
    if (surface && panel.scrollHeight > panel.clientHeight) this.rows[surface - 1].scrollIntoView({ block: "nearest" });
  }

  describe(surface) {
    const row = this.rows[surface - 1], [volume, x, y, z, share] = [...row.cells].slice(2).map((cell) => cell.textContent);
    const [name, use] = ["button", "small"].map((part) => row.querySelector(part).textContent);
    return `${name} (${use}): ${volume} m³ at x ${x}, y ${y}, z ${z} m; permeability ${share}`;
  }
}
