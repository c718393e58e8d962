// Send questions to the server. router.py lists the questions.

const settings = JSON.parse(byId("data").textContent);

const server = {
  isStopped: false,
  onChange() {},

  /** Return the server's answer. On any failure, return an object with an `error` message. */
  async ask(question, fields = {}, file = "") {
    const body = new Blob([JSON.stringify(fields), "\n", file]);
    if (body.size > settings.mostBytes) return { error: `the editor accepts at most ${settings.mostBytes >> 20} MiB` };
    let answer = null;
    try {
      const response = await fetch(question, { method: "POST", body });
      if (response.ok) answer = await response.json();
      else if (response.status !== 403) answer = { error: await response.text() }; // 403: a new server has the port
    } catch {
      // The server is unreachable, so `answer` stays null.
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

/** Wrap `task` so that its runs never overlap. Calls during a run cause one more run afterwards. */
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
