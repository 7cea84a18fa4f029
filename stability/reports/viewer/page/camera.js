// A camera without perspective, so that lengths in the picture compare. All vectors are in ship axes.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const times = (a, factor) => a.map((each) => each * factor);
const plus = (a, b, factor = 1) => a.map((each, axis) => each + factor * b[axis]);
const unit = (a) => times(a, 1 / Math.hypot(...a));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// Degrees from the bow towards port, and above the horizon.
const VIEWS = { oblique: [-55, 24], starboard: [-90, 0], port: [90, 0], top: [-90, 90], bow: [0, 0], stern: [180, 0] };

class Camera {
  // `points` must stay in the picture. `vertical` points up from the sea, so a damaged ship is seen to heel.
  constructor(points, vertical) {
    this.points = points;
    this.vertical = vertical;
    this.port = Math.abs(vertical[0]) < 0.9999 ? unit(cross(vertical, [1, 0, 0])) : [0, 1, 0];
    this.ahead = cross(this.port, vertical);
    const ends = (pick) => [0, 1, 2].map((axis) => points.reduce((end, at) => pick(end, at[axis]), points[0][axis]));
    this.middle = times(plus(ends(Math.min), ends(Math.max)), 0.5);
    this.radius = Math.hypot(...plus(ends(Math.max), this.middle, -1));
    this.depthOfMetre = 0.4 / this.radius;
    this.width = this.height = 1;
    this.look(...VIEWS.oblique);
  }

  look(bearing, elevation) {
    Object.assign(this, { bearing, elevation, target: this.middle, zoom: 1 });
    this.turn(0, 0);
    const reach = (along) => this.points.reduce((most, at) => Math.max(most, Math.abs(dot(plus(at, this.middle, -1), along))), 0);
    this.fitted = [reach(this.right), reach(this.up)];
  }

  turn(round, over) {
    this.bearing += round;
    this.elevation = clamp(this.elevation + over, -90, 90);
    const [a, e] = [this.bearing, this.elevation].map((degrees) => (degrees * Math.PI) / 180);
    const level = plus(times(this.ahead, Math.cos(a)), this.port, Math.sin(a));
    this.toEye = plus(times(level, Math.cos(e)), this.vertical, Math.sin(e));
    this.right = cross(this.vertical, level);
    this.up = cross(this.toEye, this.right);
  }

  // Pixels to a metre.
  get scale() {
    return this.zoom * Math.min((0.46 * this.width) / this.fitted[0], (0.42 * this.height) / this.fitted[1]);
  }

  move(right, down) {
    this.target = plus(plus(this.target, this.right, -right / this.scale), this.up, down / this.scale);
  }

  // What lies under the pixel (x, y) stays there.
  magnify(factor, x = this.width / 2, y = this.height / 2) {
    this.move(this.width / 2 - x, this.height / 2 - y);
    this.zoom = clamp(this.zoom * factor, 0.2, 200);
    this.move(x - this.width / 2, y - this.height / 2);
  }

  pixel(point) {
    const from = plus(point, this.target, -1);
    return [this.width / 2 + this.scale * dot(from, this.right), this.height / 2 - this.scale * dot(from, this.up)];
  }

  // Takes a point, measured from `origin`, to WebGL's cube. Row by row.
  matrix(origin) {
    const row = (along, factor, from) => [...times(along, factor), factor * dot(plus(origin, from, -1), along)];
    return [
      ...row(this.right, (2 * this.scale) / this.width, this.target),
      ...row(this.up, (2 * this.scale) / this.height, this.target),
      ...row(this.toEye, -this.depthOfMetre, this.middle),
      0, 0, 0, 1,
    ];
  }
}
