// Mouse, touch and keys on the grid: drawing, and moving squares by hand.

const MOST_IN_A_RECTANGLE = 250_000;

/** Return an edge-connected line of cells between two cells, so that a quick stroke has no gaps. */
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
  constructor(editor) {
    Object.assign(this, { editor, stroke: null, turns: Promise.resolve() });
  }

  /** Start a stroke, which is undone as a whole. It fills if its first cell is empty or `alwaysFills`, or else erases. */
  press(cell, isRectangle = false, alwaysFills = false) {
    const { editor } = this;
    this.stroke = { first: cell, last: cell, isRectangle, start: editor.work, mode: editor.mode };
    if (editor.mode === "move") return this.inTurn(() => this.touch(cell));
    this.stroke.fills = alwaysFills || !editor.work[editor.mode].has(keyOf(cell));
    this.drag(cell);
  }

  drag(cell) {
    const { editor, stroke } = this;
    if (!stroke || stroke.mode !== editor.mode) return;
    if (stroke.isRectangle && stroke.mode !== "move") editor.band = [stroke.first, cell];
    else if (stroke.mode !== "move") this.paint(cellsBetween, stroke.last, cell);
    stroke.last = cell;
    editor.player.refresh();
  }

  release() {
    const { editor, stroke } = this;
    if (stroke?.mode === "move" && keyOf(stroke.last) !== keyOf(stroke.first)) {
      this.inTurn(() => editor.picked && keyOf(editor.picked.cell) === keyOf(stroke.first) && this.moveTo(stroke.last));
    } else if (editor.band && stroke.mode === editor.mode) this.paint(cellsWithin, ...editor.band);
    this.abandon();
  }

  abandon() {
    this.stroke = this.editor.band = null;
    this.editor.player.refresh();
  }

  paint(cellsOfShape, one, other) {
    const { editor, stroke } = this;
    if (areaOf(one, other) > MOST_IN_A_RECTANGLE) {
      return editor.complain(`One stroke may span ${grouped(MOST_IN_A_RECTANGLE)} cells at most: zoom in.`);
    }
    const work = editor.work.painted(stroke.mode, cellsOfShape(one, other), stroke.fills);
    if (work !== editor.work) editor.commit(work, { amends: editor.work === stroke.made });
    if (work !== stroke.start) stroke.made = work;
  }

  /** Queue an action, so that each click sees the result of the previous click, however quickly it follows. */
  inTurn(action) {
    this.turns = this.turns.then(action);
  }

  async touch(cell) {
    const { editor, editor: { player } } = this;
    player.pause();
    player.seek(player.goal); // squares that are on their way arrive at once
    player.draw();
    editor.complain("");
    if (editor.picked && !editor.squares.has(keyOf(cell))) return this.moveTo(cell);
    const isAgain = editor.picked && keyOf(editor.picked.cell) === keyOf(cell) && !editor.picked.hasJustMoved;
    editor.picked = null;
    if (editor.squares.has(keyOf(cell)) && !isAgain) await this.pick(cell);
    player.refresh();
  }

  async pick(cell, hasJustMoved = false) {
    const { editor } = this, { squares } = editor;
    const { ends = [], why, error } = await server.ask("reach", { document: editor.state, from: cell });
    if (editor.squares !== squares) return;
    editor.picked = error ? null : { cell, ends, hasJustMoved, time: editor.player.playback.time };
    if (error ?? why) editor.complain(`This square cannot move: ${error ?? why}.`);
    byId("pointer").textContent = `${nameOf(cell)} can go to ${ends.map(nameOf).join(", ") || "no cell"}`;
    editor.player.refresh();
  }

  async moveTo(to) {
    const { editor } = this, { squares, picked: { cell: from }, player: { playback } } = editor;
    const { moves, why, error } = await server.ask("move", { document: editor.state, from, to });
    if (editor.squares !== squares) return;
    if (error ?? why) {
      editor.complain(error ?? `Illegal ${why}.`, why ? [from, to] : null);
      return editor.player.refresh();
    }
    editor.commit(editor.work.followedBy(moves, playback.time, playback.movesBefore(playback.time)));
    await this.pick(to, true);
  }

  /** Move the keyboard cursor by one cell. With `draws`, fill the cells that it passes. */
  stepCursor(dx, dy, draws) {
    const { editor } = this, from = editor.cursor;
    this.point(editor.showsCursor || draws ? inRange([from[0] + dx, from[1] + dy]) : from, true);
    if (draws && editor.mode !== "move") {
      if (!this.stroke) this.press(from, false, true);
      this.drag(editor.cursor);
    } else this.abandon();
    editor.player.isFollowing = false;
    editor.player.camera.keepInView(onStage(editor.cursor));
  }

  point(cell, byKeys) {
    const { editor } = this;
    if (editor.showsCursor !== byKeys) editor.player.refresh();
    Object.assign(editor, { cursor: cell, showsCursor: byKeys });
    byId("pointer").textContent = nameOf(cell) + (byKeys ? `, ${editor.squares.has(keyOf(cell)) ? "full" : "empty"}` : "");
  }

  bind(canvas) {
    const { player, player: { camera } } = this.editor;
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
      if (keyOf(cellOf(event)) === keyOf(this.editor.cursor) && !this.editor.showsCursor) return;
      this.point(cellOf(event), false);
      if (event.buttons & 1) this.drag(cellOf(event));
    });
    canvas.addEventListener("pointerup", () => this.release());
    canvas.addEventListener("pointercancel", () => this.abandon());
    addEventListener("keyup", ({ key }) => key === "Shift" && this.editor.showsCursor && this.abandon());
  }
}

const nameOf = ([x, y]) => `(${x}, ${y})`;
