// Mouse, touch and keys on the grid: drawing, and moving squares by hand.

const MOST_IN_A_RECTANGLE = 250_000;

/** The cells from one to another, each sharing an edge with the last, so that a quick stroke has no gaps. */
function cellsBetween([x, y], [toX, toY]) {
  const cells = [[x, y]], [wide, high] = [Math.abs(toX - x), Math.abs(toY - y)];
  while (x !== toX || y !== toY) {
    if (x !== toX && Math.abs(toX - x) * high >= Math.abs(toY - y) * wide) x += Math.sign(toX - x);
    else y += Math.sign(toY - y);
    cells.push([x, y]);
  }
  return cells;
}

function cellsWithin([ax, ay], [bx, by]) {
  const cells = [];
  for (let x = Math.min(ax, bx); x <= Math.max(ax, bx); x++) {
    for (let y = Math.min(ay, by); y <= Math.max(ay, by); y++) cells.push([x, y]);
  }
  return cells;
}

const areaOf = ([ax, ay], [bx, by]) => (Math.abs(ax - bx) + 1) * (Math.abs(ay - by) + 1);
const inRange = (cell) => cell.map((value) => clamp(value, -settings.largest, settings.largest) + 0);

class Tools {
  constructor(bench) {
    Object.assign(this, { bench, stroke: null, turns: Promise.resolve() });
  }

  /** A stroke fills if its first cell is empty or it `alwaysFills`, and else erases. It is undone as one. */
  press(cell, isRectangle = false, alwaysFills = false) {
    const { bench } = this;
    this.stroke = { first: cell, last: cell, isRectangle, start: bench.work, mode: bench.mode };
    if (bench.mode === "move") return this.inTurn(() => this.touch(cell));
    this.stroke.fills = alwaysFills || !bench.work[bench.mode].has(keyOf(cell));
    this.drag(cell);
  }

  drag(cell) {
    const { bench, stroke } = this;
    if (!stroke || stroke.mode !== bench.mode) return;
    if (stroke.isRectangle && stroke.mode !== "move") bench.band = [stroke.first, cell];
    else if (stroke.mode !== "move") this.paint(cellsBetween, stroke.last, cell);
    stroke.last = cell;
    bench.player.refresh();
  }

  release() {
    const { bench, stroke } = this;
    if (stroke?.mode === "move" && keyOf(stroke.last) !== keyOf(stroke.first)) {
      this.inTurn(() => bench.picked && keyOf(bench.picked.cell) === keyOf(stroke.first) && this.moveTo(stroke.last));
    } else if (bench.band && stroke.mode === bench.mode) this.paint(cellsWithin, ...bench.band);
    this.abandon();
  }

  abandon() {
    this.stroke = this.bench.band = null;
    this.bench.player.refresh();
  }

  paint(cellsOfShape, one, other) {
    const { bench, stroke } = this;
    if (areaOf(one, other) > MOST_IN_A_RECTANGLE) {
      return bench.complain(`One stroke may span ${grouped(MOST_IN_A_RECTANGLE)} cells at most: zoom in.`);
    }
    const work = bench.work.painted(stroke.mode, cellsOfShape(one, other), stroke.fills);
    if (work !== bench.work) bench.commit(work, { amends: bench.work === stroke.made });
    if (work !== stroke.start) stroke.made = work;
  }

  /** Each click is about the state that the one before has left, however quickly it follows. */
  inTurn(action) {
    this.turns = this.turns.then(action);
  }

  async touch(cell) {
    const { bench, bench: { player } } = this;
    player.pause();
    player.seek(player.goal); // squares that are on their way arrive at once
    player.draw();
    bench.complain("");
    if (bench.picked && !bench.squares.has(keyOf(cell))) return this.moveTo(cell);
    const isAgain = bench.picked && keyOf(bench.picked.cell) === keyOf(cell) && !bench.picked.hasJustMoved;
    bench.picked = null;
    if (bench.squares.has(keyOf(cell)) && !isAgain) await this.pick(cell);
    player.refresh();
  }

  async pick(cell, hasJustMoved = false) {
    const { bench } = this, { squares } = bench;
    const { ends = [], why, error } = await server.ask("reach", { document: bench.state, from: cell });
    if (bench.squares !== squares) return;
    bench.picked = error ? null : { cell, ends, hasJustMoved, time: bench.player.playback.time };
    if (error ?? why) bench.complain(`This square cannot move: ${error ?? why}.`);
    byId("pointer").textContent = `${nameOf(cell)} can go to ${ends.map(nameOf).join(", ") || "no cell"}`;
    bench.player.refresh();
  }

  async moveTo(to) {
    const { bench } = this, { squares, picked: { cell: from }, player: { playback } } = bench;
    const { moves, why, error } = await server.ask("move", { document: bench.state, from, to });
    if (bench.squares !== squares) return;
    if (error ?? why) {
      bench.complain(error ?? `Illegal ${why}.`, why ? [from, to] : null);
      return bench.player.refresh();
    }
    bench.commit(bench.work.followedBy(moves, playback.time, playback.movesBefore(playback.time)));
    await this.pick(to, true);
  }

  /** With `draws`, the cursor leaves a stroke behind it. */
  stepCursor(dx, dy, draws) {
    const { bench } = this, from = bench.cursor;
    this.point(bench.showsCursor || draws ? inRange([from[0] + dx, from[1] + dy]) : from, true);
    if (draws && bench.mode !== "move") {
      if (!this.stroke) this.press(from, false, true);
      this.drag(bench.cursor);
    } else this.abandon();
    bench.player.isFollowing = false;
    bench.player.camera.keepInView(onStage(bench.cursor));
  }

  point(cell, byKeys) {
    const { bench } = this;
    if (bench.showsCursor !== byKeys) bench.player.refresh();
    Object.assign(bench, { cursor: cell, showsCursor: byKeys });
    byId("pointer").textContent = nameOf(cell) + (byKeys ? `, ${bench.squares.has(keyOf(cell)) ? "full" : "empty"}` : "");
  }

  bind(canvas) {
    const { player, player: { camera } } = this.bench;
    const cellOf = (event) => inRange(onStage(camera.toCells(...pointOf(event, camera)).map(Math.floor)));
    const pans = bindCamera(player, canvas, (event, others) => event.button !== 0 || others > 0);
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("pointerdown", (event) => {
      canvas.focus(); // a number that is being typed takes effect first
      this.point(cellOf(event), false);
      if (pans()) this.abandon();
      else this.press(cellOf(event), event.shiftKey);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (keyOf(cellOf(event)) === keyOf(this.bench.cursor) && !this.bench.showsCursor) return;
      this.point(cellOf(event), false);
      if (event.buttons & 1) this.drag(cellOf(event));
    });
    canvas.addEventListener("pointerup", () => this.release());
    canvas.addEventListener("pointercancel", () => this.abandon());
    addEventListener("keyup", ({ key }) => key === "Shift" && this.bench.showsCursor && this.abandon());
  }
}

const nameOf = ([x, y]) => `(${x}, ${y})`;
