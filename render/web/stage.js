// The stage draws a playback on a canvas. Squares are written straight into a pixel buffer, which is many times
// faster than one canvas call each. Squares that never move (the scenery) are repainted only when the view changes.

/** A colour "#rrggbb" as one pixel of an ImageData. */
function pixelOf(colour) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...channels, 255).buffer)[0];
}

class Stage {
  constructor(canvas, playback, camera, data) {
    Object.assign(this, { canvas, camera, data, context: canvas.getContext("2d"), under: [], over: [] });
    this.load(playback);
    this.resize();
  }

  load(playback) {
    Object.assign(this, { playback, sceneryView: null });
    this.inks = Uint32Array.from(playback.layers, (layer) => pixelOf(layer.colour));
  }

  /** Set extra layers to draw under and over the playback's own layers. */
  mark(under, over) {
    Object.assign(this, { under, over, sceneryView: null });
  }

  resize() {
    const { canvas } = this;
    const width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
    const height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
    Object.assign(canvas, { width, height });
    this.camera.resize(width, height, devicePixelRatio);
    this.image = new ImageData(width, height);
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.scenery = new Uint32Array(width * height);
    this.sceneryView = null;
  }

  /** Draw the current state, with the fraction `part` of the next step done. If `stopped`, draw the illegal move. */
  draw(part, stopped) {
    const { playback, camera, data } = this;
    [this.left, this.top] = camera.toScreen(0, 0);
    const view = [this.left, this.top, camera.scale].join();
    if (view !== this.sceneryView) this.paintScenery();
    this.sceneryView = view;
    this.pixels.set(this.scenery);
    if (part > 0) playback.withBackbone(() => this.paintCells());
    else this.paintCells();
    this.paintLayers(this.pixels, this.over);
    if (camera.scale >= 5 * camera.ratio) this.paintGrid();
    this.context.putImageData(this.image, 0, 0);
    if (stopped) this.drawIllegal(data.illegal);
    else if (part > 0) this.drawSquares(playback.movers(part), data.colours.mover);
    else if (playback.time > 0 && playback.time < playback.length) {
      this.drawSquares(playback.step(playback.time - 1).map((move) => playback.ends(move)[1]), data.colours.mover);
    }
  }

  paintScenery() {
    const { scenery, camera, data } = this;
    scenery.fill(pixelOf(data.size ? data.colours.paper : data.colours.backdrop)); // the editor's grid has no size
    if (data.size) this.paint(scenery, 0, 0, ...data.size, pixelOf(data.colours.backdrop));
    this.paintLayers(scenery, [...this.under, ...this.playback.layers]);
  }

  paintLayers(pixels, layers) {
    const { camera } = this;
    for (const { rectangles: rows, inset, colour } of layers) {
      const gap = camera.scale >= 5 * camera.ratio ? inset : 0, ink = pixelOf(colour);
      for (let at = 0; at < rows.length; at += 4) {
        this.paint(pixels, rows[at] + gap, rows[at + 1] + gap, rows[at + 2] - 2 * gap, rows[at + 3] - 2 * gap, ink);
      }
    }
  }

  paintCells() {
    const { cells, full } = this.playback;
    for (let cell = 0; cell < full.length; cell++) {
      if (full[cell]) {
        const ink = this.inks[cells[4 * cell + 2]];
        this.paint(this.pixels, cells[4 * cell], cells[4 * cell + 1], 1, 1, ink);
      }
    }
  }

  paintGrid() {
    const { width, height } = this.camera;
    const [west, north] = this.camera.toCells(0, 0), [east, south] = this.camera.toCells(width, height);
    const paper = pixelOf(this.data.colours.paper);
    for (let x = Math.ceil(west); x < east; x++) this.paint(this.pixels, x, north, 0, south - north, paper);
    for (let y = Math.ceil(north); y < south; y++) this.paint(this.pixels, west, y, east - west, 0, paper);
  }

  /** Fill a box of cells, at least one pixel thick so that no line vanishes. */
  paint(pixels, x, y, across, down, ink) {
    const { scale, width, height } = this.camera;
    const x0 = Math.floor(this.left + x * scale), y0 = Math.floor(this.top + y * scale);
    const east = Math.min(width, Math.max(x0 + 1, Math.floor(this.left + (x + across) * scale)));
    const south = Math.min(height, Math.max(y0 + 1, Math.floor(this.top + (y + down) * scale)));
    const west = Math.max(0, x0), north = Math.max(0, y0);
    if (west >= east || north >= south) return;
    const length = (east - west) | 0, end = (south * width) | 0;
    for (let row = (north * width + west) | 0; row < end; row += width) {
      if (length > 32) pixels.fill(ink, row, row + length);
      else for (let at = row; at < row + length; at++) pixels[at] = ink;
    }
  }

  /** Draw squares over the picture. A single square that is too small to find also gets a ring. */
  drawSquares(cells, colour) {
    const { context, camera: { scale, ratio } } = this;
    context.fillStyle = colour;
    for (const cell of cells) {
      const [x, y] = this.camera.toScreen(...cell).map(Math.floor);
      if (scale >= 5 * ratio) context.fillRect(x + 1, y + 1, scale - 1, scale - 1);
      else context.fillRect(x, y, Math.max(scale, 1), Math.max(scale, 1));
    }
    if (scale < 8 * ratio && cells.length === 1) this.drawRing(cells[0], 10 * ratio, colour);
  }

  drawRing(cell, radius, colour) {
    const ring = new Path2D();
    ring.arc(...this.camera.centreOf(cell), radius, 0, 2 * Math.PI);
    this.stroke(ring, colour);
  }

  /** Draw the illegal move, which is the first of `moves`, and the other moves involved in the error. */
  drawIllegal(moves) {
    const { camera, data: { colours } } = this;
    for (const [a] of moves) {
      if (this.playback.isFull(...a)) this.drawSquares([a], colours.illegal);
      else this.drawRing(a, Math.max(0.45 * camera.scale, 10 * camera.ratio), colours.illegal);
    }
    if (camera.scale < 8 * camera.ratio) return;
    this.drawRing(moves[0][1], 0.45 * camera.scale, colours.illegal);
    for (const move of moves) this.drawArrow(...move);
  }

  drawArrow(a, b) {
    const { camera, data: { colours } } = this;
    const [tail, tip] = [a, b].map((cell) => camera.centreOf(cell));
    const back = Math.atan2(tail[1] - tip[1], tail[0] - tip[0]);
    const arrow = new Path2D();
    for (const turn of [-0.6, 0.6]) {
      arrow.moveTo(...tip);
      const size = camera.scale / 4;
      arrow.lineTo(tip[0] + size * Math.cos(back + turn), tip[1] + size * Math.sin(back + turn));
    }
    arrow.moveTo(...tail);
    arrow.lineTo(...tip);
    this.stroke(arrow, colours.arrow);
  }

  /** Stroke a path with a white halo, so that it is visible on any colour. */
  stroke(path, colour, breadth = 2.5) {
    for (const [strokeStyle, width] of [[this.data.colours.paper, breadth + 2], [colour, breadth]]) {
      Object.assign(this.context, { strokeStyle, lineWidth: width * this.camera.ratio, lineCap: "round" });
      this.context.stroke(path);
    }
  }
}
