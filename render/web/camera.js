// The camera decides which cells are in view. Lengths on the screen are in device pixels.

class Camera {
  /** `home` is the box (x, y, width, height) that Fit shows. `size` is the whole playback's width and height. */
  constructor(home, size) {
    Object.assign(this, { home, size, width: 1, height: 1, ratio: 1, isFitted: true }); // the first resize fits it
  }

  resize(width, height, ratio) {
    Object.assign(this, { width, height, ratio });
    if (this.isFitted) this.fit();
  }

  scaleFor(width, height) {
    const scale = 0.94 * Math.min(this.width / (width + 2), this.height / (height + 2));
    return Math.min(scale >= 5 ? Math.floor(scale) : scale, 56 * this.ratio);
  }

  fit() {
    const [x, y, width, height] = this.home;
    this.scale = this.scaleFor(width, height);
    this.centre = [x + width / 2, y + height / 2];
    this.isFitted = true;
  }

  /** Zoom about the point (x, y) of the screen. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const before = this.toCells(x, y);
    const least = Math.min(this.scaleFor(...this.size), this.scaleFor(...this.home.slice(2))) / 4;
    this.scale = clamp(this.scale * factor, least, 160 * this.ratio);
    const [nowX, nowY] = this.toScreen(...before);
    this.pan(x - nowX, y - nowY);
  }

  pan(dx, dy) {
    this.centre = [this.centre[0] - dx / this.scale, this.centre[1] - dy / this.scale];
    this.isFitted = false;
  }

  /** Zoom in until a cell is large enough to see, and centre it if it is near the edge or out of view. */
  show(cell) {
    if (this.scale < 8 * this.ratio) this.zoom((16 * this.ratio) / this.scale);
    this.keepInView(cell);
  }

  keepInView(cell) {
    const [x, y] = this.centreOf(cell);
    const dx = this.width / 2 - x, dy = this.height / 2 - y;
    if (Math.abs(dx) > 0.4 * this.width || Math.abs(dy) > 0.4 * this.height) this.pan(dx, dy);
  }

  /** Return the point of the screen at the centre of a cell. */
  centreOf([x, y]) {
    return this.toScreen(x + 0.5, y + 0.5);
  }

  toScreen(x, y) {
    const { centre, scale } = this;
    return [(x - centre[0]) * scale + this.width / 2, (y - centre[1]) * scale + this.height / 2];
  }

  toCells(x, y) {
    const { centre, scale } = this;
    return [(x - this.width / 2) / scale + centre[0], (y - this.height / 2) / scale + centre[1]];
  }
}
