// Draw gadget labels and rings over the stage. Labels never overlap. Rings are omitted if they would hide the picture.

const NAME_HEIGHT = 16, RING = 5, AREA_PER_RING = 1000, LEGIBLE = 12; // in CSS pixels
const ASIDE = [-1.2, 1.2, -2.4, 2.4]; // the offsets that a crowded label tries, in label widths

class Notes {
  /** `names` has rows (x, y, reach, text), and each of the `rings` has a `colour` and `cells`. */
  constructor(stage, { names, rings, size, colours }) {
    Object.assign(this, { stage, names, rings, size, colours, areShown: true, widths: new Map() });
  }

  /** Draw the labels and rings, and record their positions in `written` and `circled`. */
  draw() {
    const { stage, stage: { context, camera: { ratio, scale } } } = this;
    this.written = this.areShown ? this.placedNames() : [];
    this.circled = this.areShown && scale < LEGIBLE * ratio ? this.placedRings() : [];
    this.circled.forEach((centres, kind) => {
      const path = new Path2D(), radius = (RING + 3 * kind) * ratio + scale / 2;
      for (const [x, y] of centres) {
        path.moveTo(x + radius, y);
        path.arc(x, y, radius, 0, 2 * Math.PI);
      }
      stage.stroke(path, this.rings[kind].colour, 1.5);
    });
    Object.assign(context, { font: this.font(ratio), textAlign: "center", textBaseline: "middle" });
    for (const { text, x, y, width } of this.written) {
      context.fillStyle = this.colours.paper;
      context.fillRect(x - width / 2, y - (NAME_HEIGHT * ratio) / 2, width, NAME_HEIGHT * ratio);
      context.fillStyle = this.colours.arrow;
      context.fillText(text, x, y + ratio);
    }
  }

  font(ratio) {
    return `${13 * ratio}px system-ui, sans-serif`;
  }

  widthOf(text) {
    const { context, camera } = this.stage;
    if (!this.widths.has(text)) {
      context.font = this.font(1);
      this.widths.set(text, context.measureText(text).width + 4);
    }
    return this.widths.get(text) * camera.ratio;
  }

  /** Return the labels that fit, with their positions. A label shifts to stay in view while its gadget is visible. */
  placedNames() {
    const { camera } = this.stage, height = (NAME_HEIGHT + 1) * camera.ratio, placed = [];
    for (const [cellX, cellY, cells, text] of this.names) {
      const [middle, y] = camera.toScreen(cellX + 0.5, cellY + 0.5), reach = cells * camera.scale;
      const shown = Math.min(middle + reach, camera.width) - Math.max(middle - reach, 0);
      if (shown < 0 || y < 0 || y > camera.height) continue;
      const width = this.widthOf(text), near = placed.filter((other) => Math.abs(y - other.y) < height);
      const inView = (x) => clamp(x, width / 2, camera.width - width / 2), first = inView(middle);
      if (shown < Math.min(reach, width) || Math.abs(first - middle) > reach) continue; // it would seem to label a neighbour
      const others = ASIDE.map((widths) => inView(first + widths * width)).filter((x) => Math.abs(x - middle) <= reach - width / 2);
      const x = [first, ...others].find((x) => near.every((other) => 2 * Math.abs(x - other.x) >= width + other.width));
      if (x !== undefined) placed.push({ text, x, y, width });
    }
    return placed;
  }

  /** Return the centres of the rings of each kind. Cells that lie close together share one ring. */
  placedRings() {
    const { camera, camera: { ratio, scale, width, height } } = this.stage;
    const found = this.rings.map(({ cells }) => {
      const centres = new Map();
      for (const cell of cells) {
        const [x, y] = camera.toScreen(cell[0] + 0.5, cell[1] + 0.5);
        if (x < 0 || x > width || y < 0 || y > height) continue;
        centres.set(Math.floor(x / (RING * ratio)) * height + Math.floor(y / (RING * ratio)), [x, y]);
      }
      return [...centres.values()];
    });
    const area = Math.min(width, this.size[0] * scale) * Math.min(height, this.size[1] * scale);
    return AREA_PER_RING * ratio ** 2 * found.flat().length > area ? [] : found;
  }
}
