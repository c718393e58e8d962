// Start the player of cubes, and set up the controls that turn and cut the picture.

const KEY_TURN = 15, DRAG_TURN = 0.4; // in degrees per key press, and per CSS pixel
const ENDS = ["least", "greatest"];

function named({ corner }, cell) {
  return `(${cell.map((value, axis) => corner[axis] + value).join(", ")})`;
}

/** One pointer turns the picture. It pans with Shift or another button, and two pointers pan and pinch. */
function turnOrPan(player, before, now, other, event) {
  const { camera } = player, [dx, dy] = [0, 1].map((axis) => now[axis] - before[axis]);
  if (other) {
    const [from, to] = [before, now].map((point) => between(point, other, 0.5));
    camera.zoom(spread(before, now, other), ...from);
    panOrPinch(player, from, to);
  } else if (event.shiftKey || event.buttons > 1) panOrPinch(player, before, now);
  else camera.turn((-DRAG_TURN * dx) / camera.ratio, (DRAG_TURN * dy) / camera.ratio);
}

/** Return the cells of the illegal move if it is shown, or else of the current or latest move. */
function cellsOfMove({ data, playback, position, isAtEnd }) {
  if (isAtEnd && data.illegal) return data.illegal.flat();
  return playback.length ? playback.step(Math.max(0, Math.ceil(position) - 1)).flatMap((move) => playback.ends(move)) : [];
}

/** Move the illegal move out from under the message. If cubes hide its start and nothing is cut yet, cut down to it. */
function uncoverFault(player) {
  const { camera, stage } = player, [, y] = camera.centreOf(player.focus());
  const covered = byId("complaint").offsetHeight * camera.ratio + 1.5 * camera.scale;
  if (y < covered) camera.pan(0, Math.min(covered, 0.8 * camera.height) - y);
  player.draw();
  if (stage.hides(player.focus()) && !camera.cut.axes.length) camera.cut.expose(cellsOfMove(player), camera);
  player.draw();
}

function bindCubeCommands(player) {
  const { camera, camera: { cut }, stage } = player;
  const buttons = {
    notes: () => (stage.showsVacant = !stage.showsVacant),
    whole: () => cut.clear(),
    expose: () => cellsOfMove(player).length && cut.expose(cellsOfMove(player), camera),
  };
  const turn = (across, up) => () => camera.turn(KEY_TURN * across, KEY_TURN * up);
  bindCommands(player, buttons, {
    j: turn(1, 0), l: turn(-1, 0), i: turn(0, -1), k: turn(0, 1), r: () => camera.reset(),
    x: () => (cut.axis = 0), y: () => (cut.axis = 1), z: () => (cut.axis = 2), c: buttons.whole, m: buttons.expose,
    ",": () => cut.shift(1, -1), ".": () => cut.shift(1, 1), "<": () => cut.shift(0, -1), ">": () => cut.shift(0, 1),
  });
  byId("cut").addEventListener("input", ({ target }) => {
    if (target.id === "axis") cut.axis = target.selectedIndex;
    else cut.set(ENDS.indexOf(target.id), target.valueAsNumber - player.data.corner[cut.axis]);
    showCut(player);
    player.refresh();
  });
  for (const id of ["axis", ...ENDS]) { // a control that has the focus keeps its own keys
    byId(id).addEventListener("keydown", (event) => /^(Arrow|Page|Home|End)/.test(event.key) && event.stopPropagation());
  }
}

function showCut({ data: { corner }, camera: { cut } }) {
  if (!isOutdated("cut", [cut.axis, cut.ranges].join())) return;
  const kept = (axis) => cut.ranges[axis].map((layer) => corner[axis] + layer), min = corner[cut.axis];
  byId("axis").selectedIndex = cut.axis;
  ENDS.forEach((id, end) => {
    Object.assign(byId(id), { min, max: min + cut.size[cut.axis] - 1, value: kept(cut.axis)[end] });
    say(`${id}-value`, String(kept(cut.axis)[end]));
  });
  const ranges = cut.axes.map((axis) => kept(axis).join(` ≤ ${"xyz"[axis]} ≤ `));
  say("kept", ranges.length ? `Showing only ${ranges.join(", ")}` : "");
}

function bindPointer(player, canvas) {
  const point = (where) => {
    player.stage.pointer = where;
    player.refresh();
  };
  for (const type of ["pointermove", "pointerup"]) {
    canvas.addEventListener(type, (event) => point(event.buttons ? null : pointOf(event, player.camera)));
  }
  // A finger leaves when it is lifted, and the cell that it tapped stays named.
  canvas.addEventListener("pointerleave", (event) => point(event.pointerType === "touch" ? player.stage.pointer : null));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
}

/** Name the cell under the pointer, or else give the direction of view as `--view` takes it. */
function showPointer({ data, stage, camera }) {
  const pointed = stage.pointer && stage.pick(...stage.pointer);
  say("pointer", pointed ? `${named(data, pointed.cell)}: ${pointed.label}` : `view ${camera.view.map(Math.round)}`);
}

async function start() {
  const data = JSON.parse(byId("data").textContent), canvas = byId("stage");
  const camera = new CubeCamera(data.view, new Cut(data.size, data.cut));
  const player = new Player(data, await CubePlayback.of(data), canvas, camera, CubeStage);
  const hidden = !data.layers.some(({ full, used }) => used && !full);
  Object.assign(byId("notes"), { hidden, textContent: "Target", title: "Show or hide the empty target cells (N)" });
  byId("pointer").ariaLive = "off";
  buildLegend(player);
  buildTimeline(player);
  bindCubeCommands(player);
  bindCamera(player, canvas, undefined, turnOrPan);
  bindPointer(player, canvas);
  player.onDraw = () => {
    byId("notes").ariaPressed = player.stage.showsVacant;
    showState(player, named);
    showCut(player);
    showPointer(player);
  };
  followSize(player, () => data.illegal && uncoverFault(player));
  window.player = player; // for the console, the tests and the benchmark
}

start().catch(cannotRun);
