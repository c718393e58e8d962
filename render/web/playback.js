// The squares at any time. A move toggles two numbered cells, so a seek in either direction costs
// two array operations for each move that it passes. backends/player.py describes the data.

function bytesOf(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/** Invert `_coded` of backends/player.py, for rows of `width` numbers. */
async function decoded(text, width) {
  const stream = new Blob([bytesOf(text)]).stream().pipeThrough(new DecompressionStream("deflate"));
  const rows = new Int32Array(await new Response(stream).arrayBuffer());
  for (let at = width; at < rows.length; at++) rows[at] += rows[at - width];
  return rows;
}

class Playback {
  static async of(data) {
    const layers = await Promise.all(
      data.layers.map(async (layer) => ({ ...layer, rectangles: await decoded(layer.rectangles, 4) })),
    );
    const steps = data.steps && (await decoded(data.steps, 1));
    return new Playback(layers, await decoded(data.cells, 4), await decoded(data.moves, 2), steps);
  }

  /** `cells` has rows (x, y, layer, full at the start), and `moves` rows (from, to). Time counts steps. */
  constructor(layers, cells, moves, steps, width = 4) {
    Object.assign(this, { layers, cells, moves, steps, time: 0 });
    this.length = steps ? steps.length - 1 : moves.length / 2;
    this.full = new Uint8Array(cells.length / width).map((_, cell) => cells[width * (cell + 1) - 1]);
  }

  movesBefore(time) {
    return this.steps ? this.steps[time] : time;
  }

  /** The indexes of the moves that are made together after `time`. */
  step(time) {
    const first = this.movesBefore(time);
    return Array.from({ length: this.movesBefore(time + 1) - first }, (_, at) => first + at);
  }

  seek(time) {
    const { full, moves } = this;
    const end = 2 * this.movesBefore(Math.max(time, this.time));
    for (let at = 2 * this.movesBefore(Math.min(time, this.time)); at < end; at++) full[moves[at]] ^= 1;
    this.time = time;
  }

  /** Call `look` with the next step's moving squares removed, so that only the backbone remains. */
  withBackbone(look) {
    const starts = this.step(this.time).map((move) => this.moves[2 * move]);
    for (const cell of starts) this.full[cell] = 0;
    const seen = look();
    for (const cell of starts) this.full[cell] = 1;
    return seen;
  }

  place(cell) {
    return [this.cells[4 * cell], this.cells[4 * cell + 1]];
  }

  /** Return the start cell and the end cell of a move. */
  ends(index) {
    return [this.place(this.moves[2 * index]), this.place(this.moves[2 * index + 1])];
  }

  /** Return the moving squares' positions at the fraction `part` of the next step. Convex transitions turn a corner. */
  movers(part) {
    return this.withBackbone(() =>
      this.step(this.time).map((move) => {
        const [a, b] = this.ends(move), middle = this.middle(a, b);
        if (!middle) return between(a, b, part);
        return part < 0.5 ? between(a, middle, 2 * part) : between(middle, b, 2 * part - 1);
      }),
    );
  }

  /** Return the empty cell through which a convex transition from `a` to `b` passes, or null for a slide. */
  middle(a, b) {
    const corners = a.flatMap((value, axis) => (value === b[axis] ? [] : [a.map((old, at) => (at === axis ? b[at] : old))]));
    return corners.length < 2 ? null : corners[this.isFull(...corners[0]) ? 1 : 0];
  }

  isFull(x, y) {
    const { cells } = this;
    let low = 0;
    for (let high = this.full.length; low < high; ) { // cells ascend in x, then descend in y
      const middle = (low + high) >> 1;
      if ((cells[4 * middle] - x || y - cells[4 * middle + 1]) < 0) low = middle + 1;
      else high = middle;
    }
    if (cells[4 * low] === x && cells[4 * low + 1] === y) return this.full[low] === 1;
    return this.layers.some((layer) => layer.full && covers(layer.rectangles, x, y));
  }
}

function between(a, b, part) {
  return a.map((value, axis) => value + (b[axis] - value) * part);
}

function covers(rows, x, y) {
  for (let at = 0; at < rows.length; at += 4) {
    const dx = x - rows[at], dy = y - rows[at + 1];
    if (dx >= 0 && dy >= 0 && dx < rows[at + 2] && dy < rows[at + 3]) return true;
  }
  return false;
}

function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}
