// Questions to the package. router.py lists them.

const settings = JSON.parse(byId("data").textContent);

const server = {
  isStopped: false,
  onChange() {},

  /** The answer, which has an `error` if there is none. */
  async ask(question, fields = {}, file = "") {
    const body = new Blob([JSON.stringify(fields), "\n", file]);
    if (body.size > settings.mostBytes) return { error: `the editor takes ${settings.mostBytes >> 20} MiB at most` };
    let answer = null;
    try {
      const response = await fetch(question, { method: "POST", body });
      if (response.ok) answer = await response.json();
      else if (response.status !== 403) answer = { error: await response.text() }; // 403: another has the port
    } catch {
      // No answer is the answer.
    }
    if (this.isStopped !== !answer) {
      this.isStopped = !answer;
      this.onChange();
    }
    return answer ?? { error: "the server has stopped" };
  },

  async watch() {
    await this.ask("ping");
    setTimeout(() => this.watch(), 1500);
  },
};

/** Calls that come while `task` runs make it run once more, afterwards. */
function oneAtATime(task) {
  let isRunning = false, isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await task();
      }
    } finally {
      isRunning = false;
    }
  };
}
