// The stage for cubes. Only faces that look at the viewer and have no cube directly in front are painted.
// In the raster, a resting cube's owner is its cell's number, and the k-th of the `coloured` cubes has the owner −1 − k.

const MOST_SHOWN_THROUGH = 12; // with more moving cubes than this, their outlines would hide the picture
const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7]; // bit k of a box's corner is 1 if the corner is at the upper end of axis k
const AXIS_COLOURS = ["#b34700", "#007a59", "#0072b2"];

class CubeStage extends Stage {
  load(playback) {
    Object.assign(this, { playback, showsVacant: true, pointer: null, solid: new Uint8Array(playback.full.length + 1) });
  }

  resize() {
    super.resize();
    this.raster = new Raster(new Int32Array(this.pixels.buffer), this.camera);
  }

  draw(part, stopped) {
    const { camera, raster, data: { colours, illegal } } = this;
    const colour = stopped ? colours.illegal : colours.mover, coloured = this.colouredCubes(part, stopped);
    Object.assign(this, { coloured, stopped });
    raster.clear();
    this.findSolid(coloured);
    this.paintResting();
    const shades = raster.shades(colour);
    coloured.forEach(({ position }, index) => {
      const kept = camera.cut.clipped(position);
      if (kept) raster.box(...kept, shades, -1 - index);
    });
    if (stopped || coloured.length <= MOST_SHOWN_THROUGH) {
      coloured.forEach(({ position }, index) => {
        raster.box(position, position.map((value) => value + 1), shades, -1 - index, stopped ? 0.72 : 0.22);
      });
    }
    this.context.putImageData(this.image, 0, 0);
    this.drawGround();
    const ringed = stopped ? illegal[0][0] : coloured.length === 1 && coloured[0].position;
    if (ringed && camera.scale < 8 * camera.ratio) this.drawRing(ringed, 12 * camera.ratio, colour);
    if (stopped) this.drawIllegal(illegal);
    const pointed = this.pointer && this.pick(...this.pointer);
    if (pointed) this.stroke(this.outline(pointed.position), colours.arrow, 1);
    this.drawAxes();
    camera.approach(raster.meanNearness());
  }

  /** Return the cubes that are at fault, or moving, or have just moved. Each has a `position`, and the `cell` that it fills. */
  colouredCubes(part, stopped) {
    const { playback, playback: { time, moves } } = this;
    const resting = (cell) => ({ cell, position: playback.place(cell) });
    if (stopped) return this.data.illegal.filter(([a]) => playback.isFull(...a)).map(([a]) => resting(playback.numberOf(...a)));
    if (part > 0) {
      const step = playback.step(time);
      return playback.movers(part).map((position, at) => ({ cell: moves[2 * step[at]], position }));
    }
    return time > 0 && time < playback.length ? playback.step(time - 1).map((move) => resting(moves[2 * move + 1])) : [];
  }

  /**
   * Set `solid[1 + cell]` to 0 if the cell is cut away, to 1 if a resting cube is in it, and otherwise to 2.
   * `solid[0]` stays 0, so that a missing neighbour, whose number is −1, needs no test.
   */
  findSolid(coloured) {
    const { solid, playback: { cells, full } } = this, [[x0, x1], [y0, y1], [z0, z1]] = this.camera.cut.ranges;
    for (let cell = 0, at = 0; cell < full.length; cell++, at += CELL_WIDTH) {
      const x = cells[at], y = cells[at + 1], z = cells[at + 2];
      solid[1 + cell] = x < x0 || x > x1 || y < y0 || y > y1 || z < z0 || z > z1 ? 0 : 2 - full[cell];
    }
    for (const { cell } of coloured) solid[1 + cell] &&= 2;
  }

  paintResting() {
    const { raster, solid, playback, playback: { cells, neighbours, layers }, camera: { sides, scale } } = this;
    if (this.orderSides !== sides.join()) Object.assign(this, { order: playback.frontToBack(sides), orderSides: sides.join() });
    const { order } = this, shades = layers.map(({ colour }) => raster.shades(colour));
    const swelling = Math.min(0, 0.5 - 0.75 / scale); // a cube covers at least one pixel, so that no line vanishes
    const paint = (cell, axis, layer, inset, depth, seams) => {
      const at = CELL_WIDTH * cell, lift = sides[axis] ? 1 - depth : depth, side = 1 - 2 * inset;
      const x = cells[at] + (axis === 0 ? lift : inset), y = cells[at + 1] + (axis === 1 ? lift : inset);
      raster.face(axis, x, y, cells[at + 2] + (axis === 2 ? lift : inset), side, side, shades[layer][axis], cell, seams, -1);
    };
    const touches = (cell, side) => solid[1 + neighbours[6 * cell + side]] & 1;
    for (let index = 0; index < order.length; index++) {
      const cell = order[index], at = CELL_WIDTH * cell, vacant = cells[at + VACANT], dot = cells[at + DOT];
      if (solid[1 + cell] === 1) {
        for (let axis = 0; axis < 3; axis++) {
          if (touches(cell, 2 * axis + sides[axis])) continue;
          const b = (2 * axis + 2) % 6, c = (2 * axis + 4) % 6;
          const seams = touches(cell, b) | (touches(cell, b + 1) << 1) | (touches(cell, c) << 2) | (touches(cell, c + 1) << 3);
          paint(cell, axis, cells[at + INK], swelling, swelling, seams);
          if (dot >= 0) paint(cell, axis, dot, layers[dot].inset, -0.005, 15);
        }
      } else if (solid[1 + cell] && vacant >= 0 && this.showsVacant) {
        const inset = swelling || Math.max(layers[vacant].inset, 0.33);
        for (let axis = 0; axis < 3; axis++) paint(cell, axis, vacant, inset, inset, 0);
      }
    }
  }

  /** Return whether resting cubes hid all eight corners of a cell in the latest picture. */
  hides(cell) {
    const inside = (bits) => cell.map((value, axis) => value + ((bits >> axis) & 1 ? 0.8 : 0.2));
    return CORNERS.every((bits) => (this.raster.ownerBefore(inside(bits)) ?? -1) >= 0);
  }

  /** Return what is seen at a point of the screen, or null: its `cell`, its `position`, and a `label`. */
  pick(x, y) {
    const { playback } = this, owner = this.raster.ownerAt(x, y);
    if (owner === null) return null;
    if (owner < 0) {
      const { position } = this.coloured[-1 - owner], label = this.stopped ? "illegal move" : "moving cube";
      return { cell: position.map(Math.round), position, label };
    }
    const columns = this.solid[1 + owner] === 1 ? [INK, DOT] : [VACANT], cell = playback.place(owner);
    const labels = columns.map((column) => playback.layers[playback.cells[CELL_WIDTH * owner + column]]?.label);
    return { cell, position: cell, label: labels.filter(Boolean).join(", ") };
  }

  /** Return a path of straight lines, each of which is given by its two ends in space. */
  lines(segments) {
    const path = new Path2D();
    for (const [a, b] of segments) {
      path.moveTo(...this.camera.project(a));
      path.lineTo(...this.camera.project(b));
    }
    return path;
  }

  /** Return a path of the nine edges that the viewer sees of a box, or with `isFar` the nine edges of its far faces. */
  outline(low, size = [1, 1, 1], isFar = false) {
    const corner = (bits) => AXES.map((axis) => low[axis] + size[axis] * ((bits >> axis) & 1));
    const unseen = dot(this.camera.sides, [1, 2, 4]) ^ (isFar ? 0 : 7);
    const edges = CORNERS.flatMap((bits) => [1, 2, 4].filter((bit) => !(bits & bit)).map((bit) => [bits, bits | bit]));
    return this.lines(edges.filter((ends) => !ends.includes(unseen)).map((ends) => ends.map(corner)));
  }

  /** Behind the cubes, draw the floor of the playback's box with its grid, and the box's far edges if there is a cut. */
  drawGround() {
    const { context, camera, data: { size, size: [width, depth], colours } } = this, floor = new Path2D();
    context.save();
    Object.assign(context, { globalCompositeOperation: "destination-over", lineWidth: camera.ratio, strokeStyle: "#c4c8cf" });
    if (camera.cut.axes.length) context.stroke(this.outline([0, 0, 0], size, true));
    if (camera.scale >= 8 * camera.ratio) {
      const reach = Math.ceil(Math.hypot(camera.width, camera.height) / camera.scale); // a huge floor has lines only nearby
      const near = (axis) => Array.from({ length: 2 * reach }, (_, at) => Math.round(camera.pivot[axis]) - reach + at)
        .filter((value) => value >= 0 && value <= size[axis]);
      context.strokeStyle = "#dcdfe4";
      for (const x of near(0)) context.stroke(this.lines([[[x, 0, 0], [x, depth, 0]]]));
      for (const y of near(1)) context.stroke(this.lines([[[0, y, 0], [width, y, 0]]]));
    }
    for (const [x, y] of [[0, 0], [width, 0], [width, depth], [0, depth]]) floor.lineTo(...camera.project([x, y, 0]));
    context.fillStyle = colours.backdrop;
    context.fill(floor);
    context.restore();
  }

  /** Outline both ends of each move that is part of the fault, in front of everything. An end has a dashed outline. */
  drawIllegal(moves) {
    const { context, camera: { ratio, scale }, data: { colours } } = this;
    if (scale < 8 * ratio) return;
    context.setLineDash([3 * ratio, 6 * ratio]);
    for (const [, b] of moves) this.stroke(this.outline(b), colours.illegal, 2);
    context.setLineDash([]);
    for (const [a] of moves) this.stroke(this.outline(a), colours.illegal, 2);
    for (const move of moves) this.drawArrow(...move);
  }

  /** Draw the directions of x, y and z in the lower left corner. */
  drawAxes() {
    const { context, camera: { right, down, ratio, height } } = this, origin = [52 * ratio, height - 74 * ratio];
    Object.assign(context, { font: `600 ${13 * ratio}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle" });
    for (const axis of AXES) {
      const length = Math.hypot(right[axis], down[axis]), line = new Path2D();
      if (length < 0.05) continue; // the axis points at the viewer
      const at = (pixels) => [origin[0] + right[axis] * pixels * ratio, origin[1] + down[axis] * pixels * ratio];
      line.moveTo(...origin);
      line.lineTo(...at(30));
      this.stroke(line, AXIS_COLOURS[axis], 2);
      Object.assign(context, { fillStyle: AXIS_COLOURS[axis], strokeStyle: this.data.colours.paper, lineWidth: 3 * ratio });
      context.strokeText("xyz"[axis], ...at(30 + 10 / length));
      context.fillText("xyz"[axis], ...at(30 + 10 / length));
    }
  }
}
