// Run one command at a time on the server, and poll its progress. If the work changes meanwhile, drop the result.

class Jobs {
  constructor(editor) {
    Object.assign(this, { editor, job: null, work: null });
    for (const planner of settings.planners) added(byId("planner"), "option", planner);
  }

  async start(task) {
    const { work } = this.editor, field = byId("seconds");
    if (this.work) return;
    if (!field.reportValidity()) return;
    this.run(work);
    const seconds = field.value === "" ? null : field.valueAsNumber;
    const choices = { planner: byId("planner").value, inPlace: byId("inPlace").checked };
    const answer = await server.ask("start", { task, document: work.text(), seconds, ...choices });
    if (answer.error) this.finish(answer);
    else this.follow(answer.job, work);
  }

  run(work) {
    Object.assign(this, { work, isCancelled: false });
    byId("running").hidden = !work;
    for (const button of byId("tasks").children) button.ariaDisabled = Boolean(work);
    if (work) tell({});
    byId("stage-name").textContent = "";
  }

  async follow(job, work) {
    const started = performance.now();
    if (!this.work) this.run(work);
    this.job = job;
    this.editor.onChange();
    for (;;) {
      if (this.isCancelled) await server.ask("cancel", { job });
      const { stage, done, total, result, error } = await server.ask("poll", { job });
      if (result ?? error) return this.finish(result ?? { error });
      const seconds = Math.floor((performance.now() - started) / 1000), count = total ? `${grouped(done)} of ${grouped(total)}` : grouped(done);
      byId("stage-name").textContent = `${this.isCancelled ? "cancelling; " : ""}${stage}: ${count} (${seconds} s)`;
      if (total) byId("progress").value = done / total;
      else byId("progress").removeAttribute("value");
    }
  }

  cancel() {
    this.isCancelled = true;
  }

  finish(answer) {
    const { editor } = this, isCurrent = editor.work === this.work;
    this.job = null;
    this.run(null);
    if (answer.work && isCurrent) {
      if (answer.hasNewMoves) editor.mode = "move";
      editor.commit(Work.of(answer.work), { time: answer.hasNewMoves ? 0 : editor.player.playback.time });
      if (answer.hasNewMoves) editor.player.toggle();
    }
    if (answer.isVerdict && isCurrent) {
      editor.setVerdict(editor.work, answer);
      answer = { words: "Verify has finished. Its verdict is above.", warnings: answer.warnings };
    }
    tell(isCurrent ? answer : { words: "You changed your work while the command ran, so its result was discarded." });
    editor.onChange();
  }
}
