// Opening, saving and downloading. Only Save writes through the server; the browser handles all other files.

const EXTENSIONS = { picture: "txt", csv: "csv", "csv-moves": "csv", scen: "scen" };

class Files {
  /** `stamp` is the hash that the file had when this page last opened or saved it. */
  constructor(editor, name, stamp) {
    Object.assign(this, { editor, name, stamp });
    for (const [label, formats] of [["Data", settings.formats], ["Pictures", settings.pictures]]) {
      const group = Object.assign(added(byId("format"), "optgroup"), { label });
      for (const format of formats) added(group, "option", format);
    }
    for (const reading of ["", ...settings.readings]) added(byId("reading"), "option", reading || "choose…").value = reading;
    Object.assign(byId("save"), { hidden: !name, textContent: `Save ${name}`, title: "Ctrl+S" });
    document.title = name ? `${name} – slidesq` : "slidesq";
    byId("chooser").addEventListener("change", ({ target }) => {
      [this.chosen] = target.files;
      target.value = "";
      if (this.chosen) this.open();
    });
    added(byId("examples"), "option", "Examples…").value = "";
    for (const example of settings.examples) added(byId("examples"), "option", example);
    byId("examples").addEventListener("change", ({ target }) => target.value && this.openExample(target.value));
    byId("reading").addEventListener("change", ({ target }) => target.value && this.open(target.value));
  }

  choose(asTarget) {
    this.asTarget = asTarget;
    byId("chooser").click();
  }

  /** Replace the work with an example. Undo restores the work. */
  async openExample(name) {
    const { editor } = this, answer = await server.ask("example", { name });
    byId("examples").value = "";
    if (answer.work) {
      editor.mode = "move";
      editor.commit(Work.of(answer.work), { time: 0 });
      editor.fit();
      byId("stage").focus();
    }
    tell({ ...answer, words: `${name}. ${answer.work?.moves ? "Play shows its moves." : "Press Plan, or move the squares yourself."}` });
  }

  async open(textAs = "") {
    const { editor, chosen, asTarget } = this;
    const start = editor.work.moved(null).with({ bound: null, ...(asTarget || editor.problems().length ? { target: new Map() } : {}) });
    const answer = await server.ask("open", { document: start.text(), textAs, asTarget }, chosen);
    if (answer.work) {
      const work = Work.of(answer.work), { target } = work, { fixed } = answer.work.fixed ? work : editor.work;
      editor.mode = asTarget ? "target" : work.moves ? "move" : "source";
      editor.commit(asTarget ? editor.work.with({ target, fixed, bound: null }) : work, { time: 0 });
      editor.fit();
    }
    tell({ ...answer, words: `Opened ${chosen.name}.`, error: answer.error && `${chosen.name}: ${answer.error}` });
    byId("again").hidden = !answer.error && !answer.warnings?.length;
    byId("reading").value = "";
  }

  async save() {
    if (!this.name) return this.download();
    const document = this.editor.work.text(), { stamp } = this;
    let answer = await server.ask("save", { document, stamp, isConfirmed: false });
    if (answer.doubts) {
      const isConfirmed = confirm(`Save to ${this.name} anyway?\n\n${answer.doubts.join("\n")}`);
      answer = isConfirmed ? await server.ask("save", { document, stamp, isConfirmed }) : { words: "Not saved. To lose nothing, use Download with the format slidesq." };
    }
    this.stamp = answer.stamp ?? stamp;
    this.editor.onChange();
    tell(answer);
  }

  /** Download the work. A still, or a format that holds one shape, gets the state shown. Pictures get the marks. */
  async download() {
    const { work, mode, marks, player } = this.editor;
    let format = byId("format").value, data = work.text();
    const isOfOneState = settings.stills.includes(format) || (settings.formats.includes(format) && !/^(slidesq|scen)$|-moves$/.test(format));
    const asTarget = isOfOneState && mode === "target", time = isOfOneState && mode === "move" ? Math.ceil(player.position) : 0;
    // If source and target differ in size, send only the shape shown, so that it can still be downloaded.
    const shown = isOfOneState && this.editor.problems().length
      ? asTarget ? Work.of().with({ source: work.target }) : work.with({ target: new Map(), bound: null })
      : work;
    const answer = await server.ask("write", { document: shown.text(), format, asTarget: asTarget && shown === work, time, marks });
    if (answer.data) data = bytesOf(answer.data);
    else if (server.isStopped || format === "slidesq") {
      Object.assign(answer, { warnings: [`the work was downloaded without being checked: ${answer.error}`], error: undefined });
      format = "slidesq";
    } else return tell(answer);
    const stem = (this.name?.replace(/\..*/, "") || "shape") + (asTarget ? "-target" : time ? `-after-${time}` : "");
    const download = `${stem}.${settings.pictures.includes(format) ? format : EXTENSIONS[format] ?? "json"}`;
    const href = URL.createObjectURL(new Blob([data]));
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    tell({ ...answer, words: `Downloaded ${download}.` });
  }
}
