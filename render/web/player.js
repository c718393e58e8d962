// The player's clock. `position` counts steps, and is fractional while squares move. It advances towards `goal`.

const SPEEDS = [0, 1, 2, 3, 4, 5].flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power));
const STEP_SPEED = 6; // moves a second, when stepping
const PLAYING_TIME = 45; // the initial speed plays all moves within this many seconds

class Player {
  constructor(data, playback, canvas, camera = new Camera(data.window, data.size ?? [1, 1]), StageClass = Stage) {
    Object.assign(this, { data, camera, isFollowing: false, onDraw() {} });
    this.stage = new StageClass(canvas, playback, camera, data);
    this.load(playback, data.illegal ? playback.length : 0);
  }

  /** Switch to another playback, paused at `time`, or at its end if that is earlier. */
  load(playback, time) {
    Object.assign(this, { playback, isPlaying: false, isFollowing: this.isFollowing && playback.length > 0 });
    this.speed = SPEEDS.find((speed) => speed >= Math.max(2, playback.length / PLAYING_TIME)) ?? SPEEDS.at(-1);
    this.stage.load(playback);
    this.seek(time);
    playback.seek(this.position);
  }

  get isAtEnd() {
    return this.position === this.playback.length;
  }

  /** The start and the end of each phase, and of the playback. */
  get landmarks() {
    const ends = this.data.phases.flatMap(({ start, moves }) => [start, start + moves]);
    return [0, ...ends.filter((end) => end < this.playback.length), this.playback.length];
  }

  seek(position) {
    this.position = this.goal = clamp(position, 0, this.playback.length);
    this.isPlaying &&= !this.isAtEnd;
    if (this.isPlaying) this.goal = this.playback.length;
    this.refresh();
  }

  /** Play or pause. On a pause, the moving squares still finish their step. */
  toggle() {
    this.isPlaying = !this.isPlaying && this.playback.length > 0;
    if (this.isPlaying && this.isAtEnd) this.position = 0;
    this.goal = this.isPlaying ? this.playback.length : Math.ceil(this.position);
    this.refresh();
  }

  pause() {
    if (this.isPlaying) this.toggle();
  }

  /** Go one step forward (1) or back (−1). A step that is under way is finished at once. */
  step(direction) {
    const from = this.isPlaying ? Math.round(this.position) : Math.round(this.goal);
    this.isPlaying = false;
    this.position = from;
    this.goal = clamp(from + direction, 0, this.playback.length);
    this.refresh();
  }

  skipPhase(direction) {
    const ahead = this.landmarks.filter((time) => (time - this.position) * direction > 0);
    if (ahead.length) this.seek(ahead.at(direction > 0 ? 0 : -1));
  }

  changeSpeed(notches) {
    this.speed = SPEEDS[clamp(SPEEDS.indexOf(this.speed) + notches, 0, SPEEDS.length - 1)];
  }

  toggleFollowing() {
    this.isFollowing = !this.isFollowing && this.focus() !== null;
    if (this.isFollowing) this.camera.show(this.focus());
  }

  /** Return the cell for the camera to follow: that of the current or illegal move, or null without moves. */
  focus() {
    const { playback, data } = this;
    if (this.isAtEnd && data.illegal) return data.illegal[0][0];
    if (!playback.length) return null;
    return this.position ? playback.ends(playback.movesBefore(Math.ceil(this.position) - 1))[1] : playback.ends(0)[0];
  }

  /** Draw at the next frame, and go on doing so while time runs. An idle player does no work. */
  refresh() {
    this.request ??= requestAnimationFrame((now) => {
      this.request = null;
      this.advance(Math.min((now - (this.lastFrame ?? now)) / 1000, 0.25));
      this.draw();
      this.lastFrame = this.position === this.goal ? null : now;
      if (this.position !== this.goal) this.refresh();
    });
  }

  advance(seconds) {
    const stride = seconds * (this.isPlaying ? this.speed : STEP_SPEED);
    this.position = clamp(this.goal, this.position - stride, this.position + stride);
    this.isPlaying &&= !this.isAtEnd;
  }

  draw() {
    const stopped = this.isAtEnd && this.data.illegal !== null;
    this.playback.seek(Math.floor(this.position));
    if (stopped && !this.wasStopped) this.camera.show(this.focus());
    else if (this.isFollowing) this.camera.keepInView(this.focus());
    this.wasStopped = stopped;
    this.stage.draw(this.position % 1, stopped);
    this.onDraw();
  }
}
