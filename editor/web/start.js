// Bind the buttons and keys, and start the editor with the work stored in the browser, or else with the file.

function bindCommands(editor, tools, files, jobs) {
  const { player } = editor;
  const all = (names, make) => Object.fromEntries(names.map((name) => [name, () => make(name)]));
  const buttons = {
    ...all(Object.keys(HINTS), (mode) => editor.enter(mode)),
    ...all([...byId("tasks").children].map(({ id }) => id), (task) => jobs.start(task)),
    ...playerCommands(player),
    fit: () => editor.fit(),
    undo: () => editor.travel(-1),
    redo: () => editor.travel(1),
    copy: () => {
      const target = editor.mode === "move" ? editor.squares : editor.work.source, time = player.playback.time;
      if (editor.mode !== "move") editor.mode = "target";
      editor.commit(editor.work.with({ target, bound: null }), { time });
    },
    clear: () => {
      const { work, mode } = editor;
      editor.commit(mode === "move" ? work.moved(null) : work.painted(mode, [...work[mode].values()], false));
    },
    open: () => files.choose(false),
    openTarget: () => files.choose(true),
    save: () => files.save(),
    download: () => files.download(),
    cancel: () => jobs.cancel(),
  };
  const arrow = (dx, dy) => (event) => {
    byId("stage").focus();
    tools.stepCursor(dx, dy, event.shiftKey);
  };
  const click = () => {
    tools.point(editor.cursor, true);
    tools.press(editor.cursor);
    tools.release();
  };
  const escape = () => {
    jobs.cancel();
    tools.abandon();
    editor.picked = null;
    editor.complain("");
  };
  const keys = {
    ...cameraKeys(player, buttons),
    1: buttons.source, 2: buttons.target, 3: buttons.fixed, 4: buttons.move,
    arrowleft: arrow(-1, 0), arrowright: arrow(1, 0), arrowup: arrow(0, 1), arrowdown: arrow(0, -1),
    " ": click, enter: click, escape, p: buttons.plan, b: buttons.bound, o: buttons.optimum,
    k: buttons.play, ",": buttons.back, ".": buttons.forward,
  };
  const withControl = { z: (event) => editor.travel(event.shiftKey ? 1 : -1), y: buttons.redo, s: buttons.save, o: buttons.open };
  bindButtons(player, buttons);
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase(), { target } = event, hasControl = event.ctrlKey || event.metaKey;
    const isTheirs = target.matches("select, [type=number]") || (target.matches("[type=range]") && /arrow|home|end/.test(key))
      || (target.matches("button, input") && [" ", "enter"].includes(key));
    const command = (hasControl ? withControl : keys)[key];
    if (!command || event.altKey || (isTheirs && !hasControl && key !== "escape")) return;
    event.preventDefault();
    command(event);
    player.refresh();
  });
  byId("marks").addEventListener("change", () => editor.changeMarks());
  for (const id of ["modes", "tasks"]) byId(id).addEventListener("click", ({ detail }) => detail && byId("stage").focus());
}

/** Store the work shortly after each change, and when the page closes. If storing fails, ask before closing. */
function keepWork(editor, files, jobs) {
  let timer = null, isKept = true;
  const keep = () => {
    clearTimeout(timer);
    const job = editor.work === jobs.work ? jobs.job : null;
    isKept = storage.keep(editor.history, { mode: editor.mode, stamp: files.stamp, job });
    byId("status").textContent = isKept ? "" : "The browser cannot store this work: save it before you reload.";
  };
  editor.onChange = () => {
    clearTimeout(timer);
    timer = setTimeout(keep, 700);
  };
  addEventListener("beforeunload", (event) => {
    keep();
    if (!isKept) event.preventDefault();
  });
  addEventListener("pagehide", keep);
}

async function start() {
  const file = await server.ask("file"), kept = storage.kept();
  const history = kept?.history ?? new History([Work.of(file.work)]);
  const editor = new EditorState(history, kept?.mode ?? (history.work.moves ? "move" : "source"));
  const tools = new Tools(editor), files = new Files(editor, file.name, (kept ?? file).stamp), jobs = new Jobs(editor);
  bindCommands(editor, tools, files, jobs);
  tools.bind(byId("stage"));
  keepWork(editor, files, jobs);
  server.onChange = () => {
    byId("stopped").hidden = !server.isStopped;
    if (!server.isStopped) editor.show(editor.player.playback.time);
  };
  editor.show(kept ? Infinity : 0);
  editor.fit();
  if (!kept) tell(file);
  if (kept?.job) jobs.follow(kept.job, editor.work);
  followSize(editor.player);
  server.watch();
  byId("stage").focus();
  window.editor = editor; // for the console, the tests and the benchmark
}

start().catch(cannotRun);
