// Helpers and controls that the player and the editor share.
// Text from a document is only ever inserted as `textContent`, so it cannot inject markup.

const byId = (id) => document.getElementById(id);
const grouped = new Intl.NumberFormat("en-US").format;
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

function added(parent, tag, textContent = "", style = {}) {
  const element = Object.assign(document.createElement(tag), { textContent });
  Object.assign(element.style, style);
  return parent.appendChild(element);
}

/** Record an element's content, and return whether it has changed. Refilling it needlessly would force a layout. */
function isOutdated(id, content) {
  const { dataset } = byId(id), before = dataset.content;
  return (dataset.content = content) !== before;
}

function showLegend(inks) {
  if (!isOutdated("legend", inks.map(({ label }) => label).join())) return;
  byId("legend").replaceChildren();
  for (const { label, colour, inset = 0, isRing } of inks) {
    const entry = added(byId("legend"), "li");
    added(entry, "i", "", isRing ? { border: `2px solid ${colour}`, borderRadius: "50%" } : { background: colour, scale: 1 - 2 * inset });
    entry.append(label);
  }
}

function say(id, words = "", isBad = false) {
  if (byId(id).textContent !== words) byId(id).textContent = words;
  byId(id).classList.toggle("bad", Boolean(isBad));
}

/** Set up the timeline for `total` moves or steps. The playback is shorter than that if a move is illegal. */
function showTransport({ playback }, unit, total) {
  if (isOutdated("speed", unit)) {
    byId("speed").replaceChildren(...SPEEDS.map((speed) => new Option(`${counted(speed, unit)}/s`, speed)));
  }
  byId("scrub").max = total;
  byId("time").max = playback.length;
  say("unit", unit);
  say("total", `of ${grouped(total)}`);
  document.body.classList.toggle("still", total === 0);
}

function showClock(player) {
  const time = Math.ceil(player.position);
  byId("scrub").value = time;
  if (document.activeElement !== byId("time")) byId("time").value = time;
  byId("speed").value = player.speed;
  say("play", player.isPlaying ? "Pause" : "Play");
  byId("follow").ariaPressed = player.isFollowing;
}

/** Return the player's commands, keyed by the ids of their buttons. */
function playerCommands(player) {
  const { camera } = player;
  const leap = (sign) => player.seek(Math.round(player.position) + sign * Math.ceil(player.playback.length / 100));
  return {
    first: () => player.seek(0),
    back: (event) => (event.shiftKey ? leap(-1) : player.step(-1)),
    play: () => player.toggle(),
    forward: (event) => (event.shiftKey ? leap(1) : player.step(1)),
    last: () => player.seek(player.playback.length),
    follow: () => player.toggleFollowing(),
    out: () => camera.zoom(1 / 1.5),
    in: () => camera.zoom(1.5),
    fit: () => camera.fit(),
    help: () => byId("keys").toggleAttribute("hidden"),
  };
}

function cameraKeys(player, buttons) {
  const { camera } = player;
  const pan = (dx, dy) => () => {
    player.isFollowing = false;
    camera.pan((dx * camera.width) / 8, (dy * camera.height) / 8);
  };
  return {
    home: buttons.first, end: buttons.last, f: buttons.follow, "?": buttons.help,
    "+": buttons.in, "=": buttons.in, "-": buttons.out, 0: buttons.fit,
    w: pan(0, 1), a: pan(1, 0), s: pan(0, -1), d: pan(-1, 0),
  };
}

function bindButtons(player, buttons) {
  for (const [id, command] of Object.entries(buttons)) {
    byId(id).addEventListener("click", (event) => {
      command(event);
      player.refresh();
    });
  }
  byId("scrub").addEventListener("input", ({ target }) => player.seek(target.valueAsNumber));
  byId("speed").addEventListener("change", ({ target }) => (player.speed = Number(target.value)));
  byId("time").addEventListener("change", ({ target }) => {
    if (target.value !== "") player.seek(Math.round(target.valueAsNumber));
    target.value = Math.ceil(player.position);
  });
  byId("time").addEventListener("focus", () => player.pause());
  byId("time").addEventListener("blur", () => player.refresh());
  byId("time").addEventListener("keyup", ({ key, target }) => key === "Enter" && target.blur());
}

const pointOf = (event, camera) => [event.offsetX * camera.ratio, event.offsetY * camera.ratio];

/** Return the factor by which a pointer's distance from an `other` pointer grew when it moved from `before` to `now`. */
function spread(before, now, other) {
  const distance = (point) => Math.max(1, Math.hypot(point[0] - other[0], point[1] - other[1]));
  return distance(now) / distance(before);
}

/** Pan for a pointer that moved from `before` to `now`, or zoom if an `other` pointer is down too. */
function panOrPinch(player, before, now, other) {
  if (other) player.camera.zoom(spread(before, now, other), ...other);
  else player.camera.pan(now[0] - before[0], now[1] - before[1]);
  player.isFollowing = false;
}

/**
 * Let the wheel zoom, one pointer drag the picture, and two pointers pinch it.
 * When a pointer goes down, `pans(event, number of other pointers)` decides whether it moves the camera.
 * Return a function that gives the latest such decision. `drag` is called like `panOrPinch`, and also gets the event.
 */
function bindCamera(player, canvas, pans = () => true, drag = panOrPinch) {
  const { camera } = player, pointers = new Map();
  let isPanning = false;
  canvas.addEventListener("pointerdown", (event) => {
    isPanning = pans(event, pointers.size);
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event, camera));
  });
  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointerleave", () => (byId("pointer").textContent = ""));
  canvas.addEventListener("pointermove", (event) => {
    const now = pointOf(event, camera), before = pointers.get(event.pointerId);
    if (!before) return;
    const other = [...pointers.values()].find((point) => point !== before);
    pointers.set(event.pointerId, now);
    if (!isPanning) return;
    drag(player, before, now, other, event);
    player.refresh();
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    camera.zoom(2 ** (-clamp(pixels, -300, 300) / 240), ...pointOf(event, camera));
    player.refresh();
  }, { passive: false });
  return () => isPanning;
}

/** Redraw whenever the canvas changes its size. `onReady` is called after the first drawing. */
function followSize(player, onReady = () => {}) {
  new ResizeObserver(() => {
    player.stage.resize();
    player.draw();
    if (!document.body.classList.contains("ready")) onReady();
    document.body.classList.add("ready");
  }).observe(player.stage.canvas);
}

function cannotRun(error) {
  const textContent = `This browser cannot run the page: ${error.message}`;
  Object.assign(byId("complaint"), { textContent, hidden: false });
  throw error;
}
