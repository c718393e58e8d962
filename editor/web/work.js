// The work is the document being edited, which need not be valid. A Work never changes once it is in the
// history, so Undo only selects an earlier Work. A shape is a Map from keys "x,y" to cells [x, y].

const keyOf = (cell) => cell.join();

/** Return a shape from a flat list x, y, x, y, ... */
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
const MOST_KEPT = 5_000_000; // the limit on cells plus move coordinates in the whole history

class Work {
  /** Read work as wire.py sends it: four numbers per move, and `budget`, `bound`, `meta` and `notes` as JSON text. */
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

  /** Return a copy with other moves, or none. It drops the part of `meta` that describes the old moves. */
  moved(moves, steps = null) {
    return this.with({ moves, steps, meta: this.notes });
  }

  /** Return a copy in which `walk` replaces everything after the first `time` steps, which hold `done` moves. */
  followedBy(walk, time, done) {
    const moves = (this.moves ?? []).slice(0, 4 * done).concat(walk);
    return this.moved(moves, this.steps && this.steps.slice(0, time).concat(Array(walk.length / 4).fill(1)));
  }

  /** Return a copy with cells filled or emptied. It drops the bound, and also the moves unless the target changed. */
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

  /** Return the work as the text of a slidesq document. */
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

  /** Add work after the current entry. With `amends`, replace that entry, so that a stroke makes only one. */
  add(work, amends = false) {
    const most = clamp(Math.floor(MOST_KEPT / (1 + work.size)), 2, MOST_UNDONE);
    this.works = [...this.works.slice(0, amends ? this.at : this.at + 1), work].slice(-most);
    this.at = this.works.length - 1;
  }

  canGo(direction) {
    return this.at + direction in this.works;
  }
}

/** The browser's copy of the work for this page's address, with as much history as can be written quickly. */
const storage = {
  keep(history, rest) {
    const reach = Math.floor(100_000 / (1 + history.work.size)), first = Math.max(0, history.at - reach);
    const works = history.works.slice(first, history.at + reach + 1);
    const text = JSON.stringify({ path: location.pathname, works, at: history.at - first, ...rest });
    try {
      sessionStorage.setItem("slidesq", text); // per tab, in case several tabs are open
      localStorage.setItem("slidesq", text);
      return true;
    } catch {
      for (const store of this.stores()) store.removeItem("slidesq"); // otherwise a reload would restore older work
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
