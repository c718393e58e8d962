// Paint the faces of boxes into a pixel buffer. Each pixel records how near its face is to the viewer, so the order
// of painting does not matter, and cubes between cells hide each other correctly. Painting from the front is fastest.

const RAMP = 16; // the number of colours between a face's edge and its interior
const RAMP_WIDTH = 1.5, SEAM = 0.85; // in CSS pixels; a seam between two cubes starts this far up the ramp
const OVERLAP = 1e-3; // faces overlap by this fraction of a pixel, so that rounding opens no cracks
const SAMPLE_STRIDE = 101; // a prime, so that the sampled pixels do not line up in columns
const WHITE = 0xffffffff, BLACK = pixelOf("#000000");

/** Return the pixel that is the fraction `part` of the way from `a` to `b`. */
function mixed(a, b, part) {
  let pixel = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const from = (a >>> shift) & 255;
    pixel |= Math.round(from + (((b >>> shift) & 255) - from) * part) << shift;
  }
  return pixel;
}

class Raster {
  constructor(pixels, camera) {
    Object.assign(this, { pixels, camera, nearness: new Float32Array(pixels.length), owners: new Int32Array(pixels.length) });
  }

  /** Make every pixel transparent, and adopt the camera's current view. */
  clear() {
    const { camera: { right, down, towards, scale, pivot } } = this;
    this.pixels.fill(0);
    this.nearness.fill(-Infinity);
    this.planes = AXES.map((axis) => {
      const b = (axis + 1) % 3, c = (axis + 2) % 3, area = right[b] * down[c] - right[c] * down[b];
      if (Math.abs(area) < 1e-6) return null; // these faces are seen edge-on
      // u and v are a pixel's distances, in pixels, from the two edges that meet at the face's lowest corner.
      const [uCells, vCells] = [c, b].map((along) => Math.hypot(right[along], down[along]) / Math.abs(area));
      const ux = down[c] / area / uCells, uy = -right[c] / area / uCells;
      const vx = -down[b] / area / vCells, vy = right[b] / area / vCells;
      const uNear = (towards[b] * uCells) / scale, vNear = (towards[c] * vCells) / scale;
      return {
        ux: Math.abs(ux) < 1e-9 ? 1e-9 : ux, uy, vx: Math.abs(vx) < 1e-9 ? 1e-9 : vx, vy, uNear, vNear,
        uSide: scale / uCells, vSide: scale / vCells, uDown: scale * down[b], vDown: scale * down[c],
      };
    });
    // The rows of this matrix give a point's screen x, screen y and nearness.
    const [left, top] = this.camera.project([0, 0, 0]), scaled = (vector) => vector.map((part) => part * scale);
    this.matrix = Float64Array.of(...scaled(right), left, ...scaled(down), top, ...towards, -dot(pivot, towards));
  }

  /** Return, for the face across each axis, the ramp of a colour. The light comes from above and from the left. */
  shades(colour) {
    const { right, sides, scale, ratio } = this.camera, ink = pixelOf(colour);
    const strength = 0.62 * clamp((scale / ratio - 2) / 12, 0, 1); // edges would blacken small cubes
    return AXES.map((axis) => {
      const sign = 2 * sides[axis] - 1, light = axis === 2 ? (sides[2] ? 0.16 : -0.36) : -0.11 - 0.17 * sign * right[axis];
      const face = mixed(ink, light > 0 ? WHITE : BLACK, Math.abs(light)), edge = mixed(ink, BLACK, 0.85);
      return new Int32Array(RAMP + 1).map((_, at) => mixed(face, edge, strength * Math.min(1, 1.4 * (1 - at / RAMP))));
    });
  }

  /** Paint the three faces of a box that the viewer sees. The other arguments are those of `face`. */
  box(low, high, shades, owner, veil = -1) {
    for (const axis of AXES) {
      const corner = low.map((value, at) => (at === axis && this.camera.sides[axis] ? high[at] : value));
      const [across, along] = [1, 2].map((turn) => high[(axis + turn) % 3] - low[(axis + turn) % 3]);
      this.face(axis, ...corner, across, along, shades[axis], owner, 0, veil);
    }
  }

  /**
   * Paint a face across `axis` whose lowest corner is (x, y, z). `across` and `along` are its lengths along the next two
   * axes. `ramp` has its colours, `owner` identifies its cube, and the four bits of `seams` say which edges are faint.
   * If `veil` is not negative, the face shines through: wherever its owner is hidden or cut away, its edges are painted
   * over the picture, and its interior is blended in with the opacity `veil`.
   */
  face(axis, x, y, z, across, along, ramp, owner, seams, veil) {
    const plane = this.planes[axis];
    if (!plane) return;
    const { pixels, nearness, owners, matrix: m, camera: { width, height, ratio, scale } } = this;
    const left = m[0] * x + m[1] * y + m[2] * z + m[3] - 0.5, top = m[4] * x + m[5] * y + m[6] * z + m[7] - 0.5;
    if (Math.abs(left - width / 2) > width / 2 + scale * (across + along)) return;
    const near = m[8] * x + m[9] * y + m[10] * z + m[11];
    const { ux, uy, vx, vy, uNear, vNear } = plane, uEnd = across * plane.uSide, vEnd = along * plane.vSide;
    const uDown = across * plane.uDown, vDown = along * plane.vDown;
    const firstRow = Math.max(0, Math.ceil(top + Math.min(0, uDown) + Math.min(0, vDown) - OVERLAP));
    const lastRow = Math.min(height - 1, Math.floor(top + Math.max(0, uDown) + Math.max(0, vDown) + OVERLAP));
    // In each row, the face is where 0 ≤ u ≤ uEnd and 0 ≤ v ≤ vEnd. Each condition holds on one interval.
    const uFrom = left + (ux > 0 ? -OVERLAP : uEnd + OVERLAP) / ux, uLength = (uEnd + 2 * OVERLAP) / Math.abs(ux);
    const vFrom = left + (vx > 0 ? -OVERLAP : vEnd + OVERLAP) / vx, vLength = (vEnd + 2 * OVERLAP) / Math.abs(vx);
    const uSlope = uy / ux, vSlope = vy / vx, nearStep = ux * uNear + vx * vNear;
    const seam = SEAM * ratio, steps = RAMP / (RAMP_WIDTH * ratio);
    const u0 = seams & 1 ? seam : 0, u1 = seams & 2 ? uEnd + seam : uEnd, v0 = seams & 4 ? seam : 0, v1 = seams & 8 ? vEnd + seam : vEnd;
    for (let row = firstRow; row <= lastRow; row++) {
      const dy = row - top, uFirst = uFrom - dy * uSlope, vFirst = vFrom - dy * vSlope;
      const from = Math.max(0, uFirst, vFirst), to = Math.min(width - 1, uFirst + uLength, vFirst + vLength);
      if (from > to) continue;
      const first = Math.ceil(from) | 0, start = (row * width + first) | 0, end = (row * width + (to | 0)) | 0;
      const uStart = (first - left) * ux + dy * uy, vStart = (first - left) * vx + dy * vy;
      let here = near + uStart * uNear + vStart * vNear;
      for (let at = start; at <= end; at++, here += nearStep) {
        if (veil < 0 ? here <= nearness[at] : owners[at] === owner && nearness[at] > -Infinity) continue;
        const u = uStart + (at - start) * ux, v = vStart + (at - start) * vx;
        const a = u + u0 < u1 - u ? u + u0 : u1 - u, b = v + v0 < v1 - v ? v + v0 : v1 - v;
        const inside = ((a < b ? a : b) * steps) | 0, shade = inside < RAMP ? inside : RAMP;
        if (veil >= 0) {
          pixels[at] = mixed(pixels[at] || WHITE, ramp[RAMP], Math.max(veil, Math.min(1, 2 - (2 * shade) / RAMP)));
          continue;
        }
        pixels[at] = ramp[shade];
        nearness[at] = here;
        owners[at] = owner;
      }
    }
  }

  /** Return the owner of the face that hides a point of space, or null if no face does. */
  ownerBefore(point) {
    const { matrix: m } = this, [x, y, near] = [0, 4, 8].map((row) => dot(m.subarray(row), point) + m[row + 3]);
    return this.ownerAt(x, y, near);
  }

  /** Estimate how far the visible faces are in front of the camera's pivot, on average and in cells. */
  meanNearness() {
    let sum = 0, count = 0;
    for (let at = 0; at < this.nearness.length; at += SAMPLE_STRIDE) {
      if (this.nearness[at] === -Infinity) continue;
      sum += this.nearness[at];
      count++;
    }
    return count && sum / count;
  }

  /** Return the owner of the face at a point of the screen, or null if no face there is nearer than `near`. */
  ownerAt(x, y, near = -Infinity) {
    const { width } = this.camera, at = Math.floor(y) * width + Math.floor(x);
    return x >= 0 && x < width && this.nearness[at] > near ? this.owners[at] : null;
  }
}
