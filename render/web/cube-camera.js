// The camera for cubes is a parallel projection. It turns about its `pivot`, the point at the centre of the screen.
// z is up. At azimuth 0 the viewer is in the south, and a growing azimuth moves the viewer anticlockwise.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

class CubeCamera extends Camera {
  /** `view` is the first azimuth and elevation, in degrees. Fit shows the space that the `cut` keeps. */
  constructor(view, cut) {
    super(null, Array(2).fill(Math.hypot(...cut.size))); // no picture of the box is wider than its diagonal
    Object.assign(this, { firstView: view, cut });
    this.reset();
  }

  reset() {
    this.look(...this.firstView);
    this.fit();
  }

  /** Set the unit vectors that point `right` and `down` on the screen, and `towards` the viewer. */
  look(azimuth, elevation) {
    this.view = [((azimuth % 360) + 360) % 360, clamp(elevation, -90, 90)];
    const [a, e] = this.view.map((degrees) => (degrees * Math.PI) / 180), { sin, cos } = Math;
    this.right = [cos(a), sin(a), 0];
    this.down = [sin(a) * sin(e), -cos(a) * sin(e), -cos(e)];
    this.towards = [sin(a) * cos(e), -cos(a) * cos(e), sin(e)];
    this.sides = this.towards.map((part) => Number(part > -1e-9)); // 1 where a cube shows its upper face
  }

  /** Turn by degrees. A fitted picture shrinks if it must, but never grows, so that it does not pulsate. */
  turn(across, up) {
    this.look(this.view[0] + across, this.view[1] + up);
    if (this.isFitted) this.scale = Math.min(this.scale, this.scaleFor(...this.extent(this.fitted)));
  }

  /** Return the width and height, in cells, of the picture of a box of this size. */
  extent(size) {
    return [this.right, this.down].map((direction) => dot(direction.map(Math.abs), size));
  }

  scaleFor(width, height) {
    return Math.min(0.96 * Math.min(this.width / (width + 1), this.height / (height + 1)), 96 * this.ratio);
  }

  fit() {
    const [low, high] = this.cut.corners;
    this.fitted = AXES.map((axis) => high[axis] - low[axis]);
    this.pivot = between(low, high, 0.5);
    this.home = [0, 0, ...this.extent(this.fitted)];
    super.fit();
    this.centre = [0, 0]; // panning moves the pivot instead
  }

  pan(dx, dy) {
    this.pivot = this.pivot.map((value, axis) => value - (dx * this.right[axis] + dy * this.down[axis]) / this.scale);
    this.isFitted = false;
  }

  /**
   * The visible cubes lie `nearness` cells in front of the pivot. If that is more than a screen's width, move the pivot
   * to them. The picture stays the same, but the next turn no longer swings it out of view.
   */
  approach(nearness) {
    if (this.isFitted || Math.abs(nearness) * this.scale < this.width) return;
    this.pivot = this.pivot.map((value, axis) => value + nearness * this.towards[axis]);
  }

  /** Centre a cell that is near the edge or out of view. The camera then turns about that cell. */
  keepInView(cell) {
    const { pivot } = this;
    super.keepInView(cell);
    if (this.pivot !== pivot) this.pivot = cell.map((value) => value + 0.5);
  }

  centreOf(cell) {
    return this.project(cell.map((value) => value + 0.5));
  }

  /** Return the point of the screen at which a point of space appears. */
  project(point) {
    const offset = point.map((value, axis) => value - this.pivot[axis]);
    return this.toScreen(dot(offset, this.right), dot(offset, this.down));
  }
}
