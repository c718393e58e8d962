// The editor's state. It shows the work in one of four modes, and asks the server for its marks and its verdict.

const HINTS = {
  source: "Click or drag to draw the source, or to erase it. Hold Shift for a rectangle. Dots show the target.",
  target: "Click or drag to draw the target, or to erase it. Dots show the source.",
  fixed: "Click or drag to fix squares, or to free them. An empty cell gets a new fixed square, in both source and target.",
  move: "Click a square to see its moves, then click its destination. It walks there if the cell is distant. Your move replaces any later moves.",
};
const FIRST_HINT = "Click or drag on the grid to draw a shape, or open one of the Examples above.";

class EditorState {
  constructor(history, mode) {
    Object.assign(this, { history, mode, cursor: [0, 0], showsCursor: false, picked: null, band: null });
    Object.assign(this, { verdicts: new WeakMap(), seen: {}, seenSquares: null, onChange() {} });
    // In the mode Move, colours first say which squares are on the target, and chunks would hide that.
    this.showsChunks = { drawing: true, moving: false };
    const data = { window: [0, 0, 1, 1], size: null, illegal: null, phases: [], colours: settings.colours };
    this.player = new Player(data, playbackOf(new Map(), new Map(), new Map()), byId("stage"));
    this.player.onDraw = () => this.drawn();
    this.look = oneAtATime(() => this.askAboutTheShape());
    this.judge = oneAtATime(() => this.askAboutTheMoves());
  }

  get work() {
    return this.history.work;
  }

  /** The squares that are shown. */
  get squares() {
    const { playback } = this.player;
    if (this.mode !== "move") return this.mode === "target" ? this.work.target : this.work.source;
    if (this.now?.playback !== playback || this.now.time !== playback.time) {
      this.now = { playback, time: playback.time, squares: squaresAt(playback, this.work.source) };
    }
    return this.now.squares;
  }

  /** The squares that are shown, as the text of a document. */
  get state() {
    const fixed = this.mode === "target" ? new Map() : this.work.fixed;
    return Work.of().with({ source: this.squares, fixed }).text();
  }

  /** Add new work to the history, and show its state after `time` steps. */
  commit(work, { amends = false, time = Infinity } = {}) {
    if (work !== this.work) this.history.add(work, amends);
    this.show(time);
  }

  /** Undo (−1) or redo (1). Switch mode if that is needed to show the change. */
  travel(direction) {
    const before = this.work;
    if (!this.history.canGo(direction)) return;
    this.history.at += direction;
    const changed = ["source", "fixed", "moves", "target"].find((name) => before[name] !== this.work[name]);
    if (changed === "moves" || (changed && (changed === "target") !== (this.mode === "target"))) {
      this.mode = changed === "moves" ? "move" : changed;
    }
    this.show();
  }

  enter(mode) {
    this.mode = mode;
    this.show();
  }

  show(time = Infinity) {
    const { work, mode, player } = this, verdict = mode === "move" ? this.verdicts.get(work) : null;
    const [squares, goal] = mode === "target" ? [work.target, work.source] : [work.source, work.target];
    const moves = mode === "move" && work.moves ? [work.moves, work.steps, verdict?.legal] : [];
    player.data.illegal = verdict?.illegal?.map((move) => move.map(onStage)) ?? null;
    player.load(playbackOf(squares, goal, work.fixed, ...moves), time);
    this.picked = null;
    this.complain("");
    if (work !== this.shown) tell({}); // clear the messages about the previous work
    this.shown = work;
    this.showVerdict();
    for (const name of Object.keys(HINTS)) byId(name).ariaPressed = name === mode;
    say("hint", work.size || mode !== "source" ? HINTS[mode] : FIRST_HINT);
    byId("showChunks").checked = this.showsChunks[mode === "move" ? "moving" : "drawing"];
    byId("undo").disabled = !this.history.canGo(-1);
    byId("redo").disabled = !this.history.canGo(1);
    say("clear", `Clear ${mode === "move" ? "moves" : mode}`);
    showTransport(player, work.steps ? "step" : "move", player.playback.length);
    this.showMarks();
    this.look();
    this.judge();
    this.onChange();
  }

  fit() {
    const { work, player: { camera } } = this, walked = cellsOf(this.mode === "move" ? work.moves ?? [] : []);
    camera.home = boxAround(work.source.values(), work.target.values(), walked.values());
    camera.size = camera.home.slice(2).map((side) => Math.max(side, 60));
    camera.fit();
    this.cursor = onStage(camera.centre.map(Math.floor)).map((value) => value + 0);
    this.player.refresh();
  }

  complain(words, move = null) {
    Object.assign(byId("complaint"), { textContent: words, hidden: !words });
    this.refused = move;
  }

  async askAboutTheShape() {
    const { squares } = this;
    if (squares === this.seenSquares || this.player.isPlaying) return;
    const seen = squares.size ? await server.ask("look", { document: this.state }) : {};
    Object.assign(this, { seen, seenSquares: seen.error ? null : squares });
    this.showMarks();
  }

  async askAboutTheMoves() {
    const { work } = this;
    if (!this.verdicts.has(work) && (work.moves || work.bound)) {
      const judged = this.problems().length ? work.with({ target: new Map(), bound: null }) : work;
      const verdict = await server.ask("judge", { document: judged.text() });
      // Verify may have delivered a fuller verdict in the meantime.
      if (!server.isStopped && !this.verdicts.has(work)) return this.setVerdict(work, verdict);
    }
    this.showVerdict();
  }

  /** Record the verdict on some work. If that work is shown and has an illegal move, go to the move. */
  setVerdict(work, verdict) {
    this.verdicts.set(work, verdict);
    if (verdict.illegal && work === this.work) this.show();
    else this.showVerdict();
  }

  showVerdict() {
    const { words, error, isBad } = this.verdicts.get(this.work) ?? {};
    byId("judged").hidden = !(words ?? error);
    const caveat = words && this.problems().length ? "\nThe target was not checked, because its size differs from the source's." : "";
    say("verdict", words ? words + caveat : error, isBad || error);
  }

  /** Return a list with one message if source and target differ in size, and otherwise an empty list. */
  problems() {
    const { source, target } = this.work;
    if (!target.size || source.size === target.size) return [];
    return [`The source has ${counted(source.size, "square")}, and the target ${grouped(target.size)}.`];
  }

  /** The marks that are ticked, by their names in `slidesq render`. */
  get marks() {
    const names = { showChunks: ["chunks", "links", "connectors"], showCuts: ["cut-squares"], showHoles: ["holes"] };
    return Object.entries(names).flatMap(([id, marks]) => (byId(id).checked ? marks : []));
  }

  changeMarks() {
    this.showsChunks[this.mode === "move" ? "moving" : "drawing"] = byId("showChunks").checked;
    this.showMarks();
  }

  showMarks() {
    const { seen, squares, mode, work, player } = this, isMoving = mode === "move";
    const isStale = isMoving && (player.isPlaying || player.position % 1 > 0 || this.seenSquares !== squares);
    const shown = isStale ? [] : this.marks.filter((name) => name !== "holes");
    const holes = holesOf((!isStale && byId("showHoles").checked && seen.marks?.holes) || []);
    const marks = marksOf(seen, this.seenSquares, squares, work.fixed, shown);
    player.stage.mark([holes], marks);
    player.refresh();

    const [vacant, square, astray, fixed] = player.playback.layers, other = mode === "target" ? "source" : "target";
    const base = shown.includes("chunks") || seen.pieces ? [] : [
      { ...square, label: work[other].size ? `on the ${other}` : "square" }, { ...astray, label: `off the ${other}` },
    ];
    const empty = { ...vacant, label: `empty ${other} cell` };
    const mover = { label: "moving square", colour: settings.colours.mover, used: isMoving };
    showLegend([...base, fixed, ...marks, holes, empty, mover].filter((each) => each.used && each.label));
    say("shape", isMoving ? "The current state" : mode === "target" ? "The target" : "The source");
    say("facts", [counted(squares.size, "square"), !isStale && seen.facts].filter(Boolean).join(", "));
    const problem = seen.problem && `Not finished yet: ${seen.problem}.`;
    say("problem", [problem ?? seen.error, ...this.problems()].filter(Boolean).join("\n"), true);
  }

  /** After each frame, draw the selection, the cursor and any refused move, and update the clock. */
  drawn() {
    const { player, player: { stage, playback, camera } } = this, { mover, arrow } = settings.colours;
    const moment = player.isPlaying || player.position % 1 > 0 ? null : playback.time;
    if (moment !== this.moment) {
      if (this.picked?.time !== moment) this.picked = null;
      this.moment = moment;
      this.showMarks();
      if (moment !== null) this.look();
    }
    if (this.refused) stage.drawIllegal([this.refused.map(onStage)]);
    else if (this.picked) {
      stage.drawSquares([onStage(this.picked.cell)], mover);
      for (const end of this.picked.ends) stage.drawArrow(onStage(this.picked.cell), onStage(end));
    }
    for (const corners of [this.band, this.showsCursor && [this.cursor, this.cursor]].filter(Boolean)) {
      const [xs, ys] = [0, 1].map((axis) => corners.map((cell) => onStage(cell)[axis]).sort((a, b) => a - b));
      const outline = new Path2D();
      outline.rect(...camera.toScreen(xs[0], ys[0]), (xs[1] - xs[0] + 1) * camera.scale, (ys[1] - ys[0] + 1) * camera.scale);
      stage.stroke(outline, arrow);
    }
    showClock(player);
  }
}

/** Show an answer's message or error, and its warnings. */
function tell({ words, error, isBad, warnings = [] }) {
  say("result", error ?? words, error || isBad);
  say("warnings", warnings.map((warning) => `Warning: ${warning}`).join("\n"));
  byId("again").hidden = true;
  byId("words").scrollTop = 0;
}
