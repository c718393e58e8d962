// Start the stand-alone player, and set up its legend, timeline and keys. The editor does not use this file.

function buildLegend({ data, playback }) {
  const inks = data.layers.filter((layer) => layer.used);
  if (playback.length) inks.push({ label: "moving square", colour: data.colours.mover });
  if (data.illegal) inks.push({ label: "illegal move", colour: data.colours.illegal });
  showLegend([...inks, ...data.rings.map((ink) => ({ ...ink, isRing: true }))]);
}

function buildTimeline(player) {
  const { data, playback } = player;
  const share = (moves) => `${(100 * moves) / data.total}%`;
  const names = [...new Set(data.phases.map((phase) => phase.name))];
  for (const { name, start, moves } of data.phases) {
    const background = `${data.colours.phases[names.indexOf(name) % data.colours.phases.length]}99`;
    added(byId("phases"), "div", name, { left: share(start), width: share(moves), background });
  }
  if (data.illegal) {
    const style = { right: 0, width: share(data.total - playback.length) };
    added(byId("phases"), "div", "", style).className = "unreached";
  }
  showTransport(player, data.unit, data.total);
  byId("complaint").textContent = data.complaint;
}

/** Format a point of the stage as a cell in the document's coordinates. */
function named({ corner }, [x, y]) {
  return `(${corner[0] + Math.floor(x)}, ${corner[1] - Math.floor(y)})`;
}

function showState(player) {
  const { data, playback } = player;
  const time = Math.ceil(player.position);
  const phase = data.phases.find(({ start, moves }) => start < time && time <= start + moves);
  const moves = time ? playback.step(time - 1) : [];
  const made = moves.length === 1
    ? playback.ends(moves[0]).map((cell) => named(data, cell)).join(" → ")
    : `${grouped(moves.length)} moves together`;
  const facts = time ? [phase?.name, made] : [counted(data.squares, "square")];
  byId("status").textContent = facts.filter(Boolean).join(": ");
  showClock(player);
  byId("complaint").hidden = !(data.complaint && player.isAtEnd);
}

function bindCommands(player, notes) {
  const buttons = { ...playerCommands(player), notes: () => (notes.areShown = !notes.areShown) };
  const keys = {
    ...cameraKeys(player, buttons),
    " ": buttons.play, arrowleft: buttons.back, arrowright: buttons.forward, n: buttons.notes,
    arrowup: () => player.changeSpeed(1), arrowdown: () => player.changeSpeed(-1),
    pageup: () => player.skipPhase(-1), pagedown: () => player.skipPhase(1),
  };
  bindButtons(player, buttons);
  addEventListener("keydown", (event) => {
    const command = keys[event.key.toLowerCase()];
    if (!command || event.ctrlKey || event.metaKey || event.altKey || event.target === byId("time")) return;
    event.preventDefault();
    command(event);
    player.refresh();
  });
}

async function start() {
  const data = JSON.parse(byId("data").textContent), canvas = byId("stage");
  const player = new Player(data, await Playback.of(data), canvas), notes = new Notes(player.stage, data);
  byId("notes").hidden = !data.names.length && !data.rings.length;
  buildLegend(player);
  buildTimeline(player);
  bindCommands(player, notes);
  bindCamera(player, canvas);
  canvas.addEventListener("pointermove", (event) => {
    byId("pointer").textContent = named(data, player.camera.toCells(...pointOf(event, player.camera)));
  });
  player.onDraw = () => {
    notes.draw();
    byId("notes").ariaPressed = notes.areShown;
    showState(player);
  };
  followSize(player);
  Object.assign(window, { player, notes }); // for the console, the tests and the benchmark
}

start().catch(cannotRun);
