// Start the stand-alone player of squares.

/** Format a point of the stage as a cell in the document's coordinates. */
function named({ corner }, [x, y]) {
  return `(${corner[0] + Math.floor(x)}, ${corner[1] - Math.floor(y)})`;
}

async function start() {
  const data = JSON.parse(byId("data").textContent), canvas = byId("stage");
  const player = new Player(data, await Playback.of(data), canvas), notes = new Notes(player.stage, data);
  byId("notes").hidden = !data.names.length && !data.rings.length;
  buildLegend(player, data.rings);
  buildTimeline(player);
  bindCommands(player, { notes: () => (notes.areShown = !notes.areShown) });
  bindCamera(player, canvas);
  canvas.addEventListener("pointermove", (event) => {
    byId("pointer").textContent = named(data, player.camera.toCells(...pointOf(event, player.camera)));
  });
  player.onDraw = () => {
    notes.draw();
    byId("notes").ariaPressed = notes.areShown;
    showState(player, named);
  };
  followSize(player);
  Object.assign(window, { player, notes }); // for the console, the tests and the benchmark
}

start().catch(cannotRun);
