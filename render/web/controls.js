// The legend, timeline, status and keys of the stand-alone players of squares and cubes. The editor has its own.

function buildLegend({ data, playback }, rings = []) {
  const inks = data.layers.filter((layer) => layer.used);
  if (playback.length) inks.push({ label: `moving ${data.noun}`, colour: data.colours.mover });
  if (data.illegal) inks.push({ label: "illegal move", colour: data.colours.illegal });
  showLegend([...inks, ...rings.map((ink) => ({ ...ink, isRing: true }))]);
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

/** Show the time and the current move. `named` formats a cell in the document's coordinates. */
function showState(player, named) {
  const { data, playback } = player;
  const time = Math.ceil(player.position);
  const phase = data.phases.find(({ start, moves }) => start < time && time <= start + moves);
  const moves = time ? playback.step(time - 1) : [];
  const made = moves.length === 1
    ? playback.ends(moves[0]).map((cell) => named(data, cell)).join(" → ")
    : `${grouped(moves.length)} moves together`;
  const facts = time ? [phase?.name, made] : [counted(data.modules, data.noun)];
  byId("status").textContent = facts.filter(Boolean).join(": ");
  showClock(player);
  byId("complaint").hidden = !(data.complaint && player.isAtEnd);
}

/** Bind the buttons and keys that every player has, and this page's own. `ownButtons` must include `notes`. */
function bindCommands(player, ownButtons, ownKeys = {}) {
  const buttons = { ...playerCommands(player), ...ownButtons };
  const keys = {
    ...cameraKeys(player, buttons), ...ownKeys,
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
