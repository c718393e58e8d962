// The cut decides which layers of cubes are shown. Along each axis it keeps one range of layers, which is never empty.

class Cut {
  /** `size` is the size of the playback's box. `ranges` has the least and the greatest layer kept along each axis. */
  constructor(size, ranges) {
    Object.assign(this, { size, ranges });
    this.axis = this.axes[0] ?? 2; // the axis that the sliders and keys change
  }

  /** The axes along which some layer is cut away. */
  get axes() {
    return AXES.filter((axis) => this.ranges[axis][1] - this.ranges[axis][0] + 1 < this.size[axis]);
  }

  /** The lowest and the highest corner of the space that is kept. */
  get corners() {
    return [0, 1].map((end) => this.ranges.map((range) => range[end] + end));
  }

  /** Move the lower (0) or upper (1) end of the chosen axis's range. It pushes the other end along if they meet. */
  set(end, layer) {
    const range = this.ranges[this.axis];
    range[end] = clamp(layer, 0, this.size[this.axis] - 1);
    if (range[0] > range[1]) range[1 - end] = range[end];
  }

  shift(end, layers) {
    this.set(end, this.ranges[this.axis][end] + layers);
  }

  clear() {
    this.ranges = this.size.map((layers) => [0, layers - 1]);
  }

  /**
   * Cut away only the layers between the cells and the viewer. The cut lies in a plane that holds all the cells, if the
   * viewer can see such a plane, and otherwise in the plane that faces the viewer most directly.
   */
  expose(cells, { sides, towards }) {
    const isFlat = (axis) => cells.every((cell) => cell[axis] === cells[0][axis]);
    const merits = AXES.map((axis) => Math.abs(towards[axis]) * (isFlat(axis) ? 10 : 1));
    this.axis = merits.indexOf(Math.max(...merits));
    const layers = cells.map((cell) => cell[this.axis]), end = sides[this.axis];
    this.clear();
    this.set(end, layers.reduce((a, b) => (end ? Math.max(a, b) : Math.min(a, b))));
  }

  /** Return the corners of the part of a cube that is kept, or null if none is. The cube may lie between cells. */
  clipped(cube) {
    const [least, greatest] = this.corners;
    const low = AXES.map((axis) => (least[axis] ? Math.max(cube[axis], least[axis]) : cube[axis]));
    const high = AXES.map((axis) => Math.min(cube[axis] + 1, greatest[axis] < this.size[axis] ? greatest[axis] : Infinity));
    return AXES.every((axis) => low[axis] < high[axis]) ? [low, high] : null;
  }
}
