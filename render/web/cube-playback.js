// The cubes at any time. Every cell that is ever drawn has a number, and the numbers ascend in x, then y, then z.
// backends/player.py describes the data.

const AXES = [0, 1, 2];
const INK = 3, DOT = 4, VACANT = 5, CELL_WIDTH = 7; // columns of `cells`

class CubePlayback extends Playback {
  static async of(data) {
    const steps = data.steps && (await decoded(data.steps, 1));
    return new CubePlayback(data.layers, await decoded(data.cells, CELL_WIDTH), await decoded(data.moves, 2), steps);
  }

  constructor(layers, cells, moves, steps) {
    super(layers, cells, moves, steps, CELL_WIDTH);
    this.neighbours = this.linked();
  }

  /** Return six numbers per cell: its lower and its upper neighbour along each axis, or −1 where there is none. */
  linked() {
    const { cells, full: { length } } = this, neighbours = new Int32Array(6 * length).fill(-1);
    for (const axis of AXES) {
      const [dx, dy, dz] = AXES.map((each) => Number(each === axis));
      for (let cell = 0, other = 0; cell < length; cell++) { // the upper neighbours ascend as the cells do
        const at = CELL_WIDTH * cell, x = cells[at] + dx, y = cells[at + 1] + dy, z = cells[at + 2] + dz;
        while (other < length && this.compare(other, x, y, z) < 0) other++;
        if (other === length || this.compare(other, x, y, z)) continue;
        neighbours[6 * cell + 2 * axis + 1] = other;
        neighbours[6 * other + 2 * axis] = cell;
      }
    }
    return neighbours;
  }

  /** Return a negative number if the numbered cell comes before (x, y, z), a positive number if after, or else 0. */
  compare(cell, x, y, z) {
    const { cells } = this, at = CELL_WIDTH * cell;
    return cells[at] - x || cells[at + 1] - y || cells[at + 2] - z;
  }

  place(cell) {
    return AXES.map((axis) => this.cells[CELL_WIDTH * cell + axis]);
  }

  /** Return the number of the cell (x, y, z), or −1 if it has none. */
  numberOf(x, y, z) {
    for (let low = 0, high = this.full.length; low < high; ) {
      const middle = (low + high) >> 1, order = this.compare(middle, x, y, z);
      if (!order) return middle;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  isFull(x, y, z) {
    return this.full[this.numberOf(x, y, z)] === 1;
  }

  /** Return the cells in an order in which none hides an earlier cell. `sides` has 1 where the viewer is above an axis. */
  frontToBack(sides) {
    const { cells } = this, order = new Int32Array(this.full.length).map((_, cell) => cell);
    const arrange = (start, stop, axis, isReversed) => {
      if (Boolean(sides[axis]) !== isReversed) order.subarray(start, stop).reverse();
      for (let first = start, at = start + 1; axis < 2 && at <= stop; at++) {
        if (at < stop && cells[CELL_WIDTH * order[at] + axis] === cells[CELL_WIDTH * order[first] + axis]) continue;
        arrange(first, at, axis + 1, Boolean(sides[axis]));
        first = at;
      }
    };
    arrange(0, order.length, 0, false);
    return order;
  }
}
