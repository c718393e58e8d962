// The page around the stage: legend, time line, buttons, keys and pointers. Text from the data goes
// in as `textContent` only.

const byId = (id) => document.getElementById(id);
const grouped = (number) => number.toLocaleString("en-US");
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

function added(parent, tag, textContent = "", style = {}) {
  const element = Object.assign(document.createElement(tag), { textContent });
  Object.assign(element.style, style);
  return parent.appendChild(element);
}

function buildLegend({ data, playback }) {
  const inks = data.layers.filter((layer) => layer.used);
  if (playback.length) inks.push({ label: "moving square", colour: data.colours.mover });
  if (data.illegal) inks.push({ label: "illegal move", colour: data.colours.illegal });
  for (const { label, colour, inset = 0 } of inks) {
    const entry = added(byId("legend"), "li");
    added(entry, "i", "", { background: colour, scale: 1 - 2 * inset });
    entry.append(label);
  }
}

function buildTimeline({ data, playback }) {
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
  for (const speed of SPEEDS) {
    added(byId("speed"), "option", `${counted(speed, data.unit)}/s`).value = speed;
  }
  byId("scrub").max = data.total;
  byId("time").max = playback.length;
  byId("total").textContent = `of ${grouped(data.total)}`;
  byId("complaint").textContent = data.complaint;
  document.body.classList.toggle("still", data.total === 0);
}

/** A cell of the stage in the document's coordinates. */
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
  byId("scrub").value = time;
  if (document.activeElement !== byId("time")) byId("time").value = time;
  byId("speed").value = player.speed;
  byId("play").textContent = player.isPlaying ? "Pause" : "Play";
  byId("follow").ariaPressed = player.isFollowing;
  byId("complaint").hidden = !(data.complaint && player.isAtEnd);
}

function bindCommands(player) {
  const { camera, playback } = player;
  const leap = (sign) => player.seek(Math.round(player.position) + sign * Math.ceil(playback.length / 100));
  const pan = (dx, dy) => {
    player.isFollowing = false;
    camera.pan((dx * camera.width) / 8, (dy * camera.height) / 8);
  };
  const buttons = {
    first: () => player.seek(0),
    back: (event) => (event.shiftKey ? leap(-1) : player.step(-1)),
    play: () => player.toggle(),
    forward: (event) => (event.shiftKey ? leap(1) : player.step(1)),
    last: () => player.seek(playback.length),
    follow: () => player.toggleFollowing(),
    out: () => camera.zoom(1 / 1.5),
    in: () => camera.zoom(1.5),
    fit: () => camera.fit(),
    help: () => byId("keys").toggleAttribute("hidden"),
  };
  const keys = {
    " ": buttons.play, home: buttons.first, end: buttons.last,
    arrowleft: buttons.back, arrowright: buttons.forward,
    arrowup: () => player.changeSpeed(1), arrowdown: () => player.changeSpeed(-1),
    pageup: () => player.skipPhase(-1), pagedown: () => player.skipPhase(1),
    "+": buttons.in, "=": buttons.in, "-": buttons.out, 0: buttons.fit,
    w: () => pan(0, 1), a: () => pan(1, 0), s: () => pan(0, -1), d: () => pan(-1, 0),
    f: buttons.follow, "?": buttons.help,
  };
  for (const [id, command] of Object.entries(buttons)) {
    byId(id).addEventListener("click", (event) => {
      command(event);
      player.refresh();
    });
  }
  addEventListener("keydown", (event) => {
    const command = keys[event.key.toLowerCase()];
    if (!command || event.ctrlKey || event.metaKey || event.altKey || event.target === byId("time")) return;
    event.preventDefault();
    command(event);
    player.refresh();
  });
  byId("scrub").addEventListener("input", ({ target }) => player.seek(target.valueAsNumber));
  byId("speed").addEventListener("change", ({ target }) => (player.speed = Number(target.value)));
  byId("time").addEventListener("change", ({ target }) => {
    if (target.value !== "") player.seek(Math.round(target.valueAsNumber));
    target.value = Math.ceil(player.position);
  });
  byId("time").addEventListener("keyup", ({ key, target }) => key === "Enter" && target.blur());
}

/** One pointer drags the picture, and two pinch it. */
function bindPointers(player, canvas) {
  const { camera, data } = player;
  const pointers = new Map();
  const pointOf = (event) => [event.offsetX * camera.ratio, event.offsetY * camera.ratio];
  const distance = (a, b) => Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1]));
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event));
  });
  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerleave", () => (byId("pointer").textContent = ""));
  canvas.addEventListener("pointermove", (event) => {
    const now = pointOf(event), before = pointers.get(event.pointerId);
    if (before) {
      const other = [...pointers.values()].find((point) => point !== before);
      if (other) camera.zoom(distance(now, other) / distance(before, other), ...other);
      else camera.pan(now[0] - before[0], now[1] - before[1]);
      pointers.set(event.pointerId, now);
      player.isFollowing = false;
      player.refresh();
    }
    byId("pointer").textContent = named(data, camera.toCells(...now));
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    camera.zoom(2 ** (-clamp(pixels, -300, 300) / 240), ...pointOf(event));
    player.refresh();
  }, { passive: false });
}

async function start() {
  const data = JSON.parse(byId("data").textContent), canvas = byId("stage");
  const player = new Player(data, await Playback.of(data), canvas);
  buildLegend(player);
  buildTimeline(player);
  bindCommands(player);
  bindPointers(player, canvas);
  player.onDraw = () => showState(player);
  new ResizeObserver(() => {
    player.stage.resize();
    player.draw();
    document.body.classList.add("ready");
  }).observe(canvas);
  window.player = player; // for the console, the tests and the benchmark
}

start().catch((error) => {
  const textContent = `This browser cannot run the player: ${error.message}`;
  Object.assign(byId("complaint"), { textContent, hidden: false });
  throw error;
});
