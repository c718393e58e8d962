// The work is a document in the making, which need not be valid. A piece of work never changes once it
// is in the history, so undoing only picks an earlier one. Cells are kept by their keys, "x,y".

const keyOf = (cell) => cell.join();

/** From x and y in turn. */
function cellsOf(numbers) {
  const cells = new Map();
  for (let at = 0; at < numbers.length; at += 2) {
    const cell = [numbers[at], numbers[at + 1]];
    cells.set(keyOf(cell), cell);
  }
  return cells;
}

const SHAPES = ["source", "target", "fixed"];
const MOST_UNDONE = 500;
const MOST_KEPT = 5_000_000; // cells and numbers, in all pieces of the history together

class Work {
  /** As wire.py sends it. `moves` has four numbers for each; `budget` and what follows are JSON text. */
  static of({ source = [], target = [], fixed = [], moves = null, steps = null, ...texts } = {}) {
    const shapes = { source: cellsOf(source), target: cellsOf(target), fixed: cellsOf(fixed) };
    return Object.assign(new Work(), { ...texts, ...shapes, moves, steps });
  }

  toJSON() {
    return { ...this, ...Object.fromEntries(SHAPES.map((name) => [name, [...this[name].values()].flat()])) };
  }

  with(changes) {
    return Object.assign(new Work(), this, changes);
  }

  /** The same with other moves, or none. */
  moved(moves, steps = null) {
    return this.with({ moves, steps, meta: this.notes });
  }

  /** With a walk after its first `done` moves, which end its step number `time`, in the place of the rest. */
  followedBy(walk, time, done) {
    const moves = (this.moves ?? []).slice(0, 4 * done).concat(walk);
    return this.moved(moves, this.steps && this.steps.slice(0, time).concat(Array(walk.length / 4).fill(1)));
  }

  /** With some cells of a shape filled or emptied. Moves and bound go if they were about the old one. */
  painted(shape, cells, isFull) {
    const changing = cells.filter((cell) => this[shape].has(keyOf(cell)) !== isFull);
    if (!changing.length) return this;
    const work = shape === "target" ? this.with({ bound: null }) : this.moved(null).with({ bound: null });
    const change = (name, some) => {
      work[name] = new Map(this[name]);
      for (const cell of some) isFull ? work[name].set(keyOf(cell), cell) : work[name].delete(keyOf(cell));
    };
    change(shape, changing);
    if (shape === "source" && !isFull) change("fixed", changing);
    if (shape === "fixed" && isFull) {
      const added = changing.filter((cell) => !this.source.has(keyOf(cell)));
      for (const name of this.target.size ? ["source", "target"] : ["source"]) change(name, added);
    }
    if (!work.source.size) Object.assign(work, { budget: null, meta: null, notes: null }); // a fresh start
    return work;
  }

  /** As a slidesq document. */
  text() {
    const rows = [];
    for (let at = 0; at < (this.moves?.length ?? 0); at += 4) rows.push(this.moves.slice(at, at + 4));
    const listed = (cells) => (cells.size ? JSON.stringify([...cells.values()]) : null);
    const members = {
      format: '"slidesq"', version: this.fixed.size || this.steps || this.bound ? 2 : 1,
      source: listed(this.source) ?? "[]", target: listed(this.target), fixed: listed(this.fixed),
      moves: this.moves && JSON.stringify(rows), steps: this.steps && JSON.stringify(this.steps),
      budget: this.budget, lower_bound: this.bound, meta: this.meta,
    };
    return `{${Object.entries(members).filter(([, text]) => text).map(([name, text]) => `"${name}": ${text}`).join(",\n")}}\n`;
  }

  get size() {
    return this.source.size + this.target.size + (this.moves?.length ?? 0);
  }
}

class History {
  constructor(works, at = works.length - 1) {
    Object.assign(this, { works, at });
  }

  get work() {
    return this.works[this.at];
  }

  /** A stroke that goes on `amends` the piece that it has begun. */
  add(work, amends = false) {
    const most = clamp(Math.floor(MOST_KEPT / (1 + work.size)), 2, MOST_UNDONE);
    this.works = [...this.works.slice(0, amends ? this.at : this.at + 1), work].slice(-most);
    this.at = this.works.length - 1;
  }

  canGo(direction) {
    return this.at + direction in this.works;
  }
}

/** The browser keeps the work for this page's address, with as much history as is quickly written. */
const storage = {
  keep(history, rest) {
    const reach = Math.floor(100_000 / (1 + history.work.size)), first = Math.max(0, history.at - reach);
    const works = history.works.slice(first, history.at + reach + 1);
    const text = JSON.stringify({ path: location.pathname, works, at: history.at - first, ...rest });
    try {
      sessionStorage.setItem("slidesq", text); // this tab's, in case there are two
      localStorage.setItem("slidesq", text);
      return true;
    } catch {
      for (const store of this.stores()) store.removeItem("slidesq"); // or older work would come back
      return false;
    }
  },

  stores() {
    try {
      return [sessionStorage, localStorage];
    } catch {
      return []; // the browser forbids them
    }
  },

  kept() {
    const found = this.stores().map((store) => JSON.parse(store.getItem("slidesq")));
    const own = found.find((each) => each?.path === location.pathname);
    return own && { ...own, history: new History(own.works.map(Work.of), own.at) };
  },
};
