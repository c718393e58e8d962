// Convert the work into layers and a Playback for the player's stage. There y grows downwards, so y is negated.

const onStage = ([x, y]) => [x, -y];

function layerOf(ink, cells, full = true) {
  const rectangles = new Int32Array(4 * cells.length);
  cells.forEach(([x, y], at) => {
    rectangles[4 * at] = x;
    rectangles[4 * at + 1] = -y;
    rectangles[4 * at + 2] = rectangles[4 * at + 3] = 1;
  });
  return { ...ink, full, rectangles, used: cells.length > 0 };
}

/** Return a Playback of the first `legal` steps from `squares`, coloured by whether a square is on the `goal`. */
function playbackOf(squares, goal, fixed, moves = [], steps = null, legal = Infinity) {
  const bounds = steps && [0];
  for (const count of steps?.slice(0, legal) ?? []) bounds.push(bounds.at(-1) + count);
  const played = moves.slice(0, 4 * (bounds?.at(-1) ?? legal));
  const touched = [...cellsOf(played).values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const numbers = new Map(touched.map((cell, number) => [keyOf(cell), number]));
  const inkOf = (key) => (fixed.has(key) ? 3 : !goal.size || goal.has(key) ? 1 : 2);

  const resting = [[], [], [], []];
  resting[0] = [...goal.values()]; // squares cover the dots
  squares.forEach((cell, key) => numbers.has(key) || resting[inkOf(key)].push(cell));
  const { vacant, square, astray, fixed: pinned } = settings.inks;
  const layers = [vacant, square, astray, pinned].map((ink, at) => layerOf(ink, resting[at], at > 0));

  const cells = new Int32Array(4 * touched.length), changes = new Int32Array(played.length / 2);
  touched.forEach((cell, at) => {
    cells.set([...onStage(cell), inkOf(keyOf(cell)), squares.has(keyOf(cell))], 4 * at);
    layers[cells[4 * at + 2]].used = true;
  });
  for (let at = 0; at < changes.length; at++) changes[at] = numbers.get(`${played[2 * at]},${played[2 * at + 1]}`);
  return new Playback(layers, cells, changes, bounds);
}

/** Return the squares at the playback's current time. `start` holds the squares at time 0. */
function squaresAt(playback, start) {
  if (!playback.time) return start;
  const squares = new Map(start);
  playback.full.forEach((isFull, number) => {
    const cell = onStage(playback.place(number));
    isFull ? squares.set(keyOf(cell), cell) : squares.delete(keyOf(cell));
  });
  return squares;
}

/**
 * Return layers for the marks or pieces that the server found in `seenSquares`.
 * Until the answer for `squares` arrives, the old marks are shown, except on squares that have been erased.
 */
function marksOf({ marks, pieces }, seenSquares, squares, fixed, shown) {
  const hidden = new Map(), hiddenUnderDots = new Map(); // the ys of each x
  const hide = (columns, [x, y]) => columns.set(x, (columns.get(x) ?? new Set()).add(y));
  for (const cell of fixed.values()) hide(hidden, cell);
  for (const [key, cell] of seenSquares === squares ? [] : seenSquares ?? []) {
    if (!squares.has(key)) for (const columns of [hidden, hiddenUnderDots]) hide(columns, cell);
  }
  const layer = (ink, numbers) => {
    const columns = ink.inset ? hiddenUnderDots : hidden, rectangles = new Int32Array(2 * numbers.length).fill(1);
    let size = 0;
    for (let at = 0; at < numbers.length; at += 2) {
      if (!columns.get(numbers[at])?.has(numbers[at + 1])) {
        rectangles[size] = numbers[at];
        rectangles[size + 1] = -numbers[at + 1];
        size += 4;
      }
    }
    return { ...ink, rectangles: rectangles.subarray(0, size), used: size > 0 };
  };
  if (pieces) return pieces.map(({ colour, cells }) => layer({ colour, inset: 0 }, cells));
  return marks ? shown.map((name) => layer(settings.inks[name], marks[name])) : [];
}

/** Return the layer of holes, from vertical runs (x, y, height) of empty cells. */
function holesOf(runs) {
  const rectangles = [];
  for (let at = 0; at < runs.length; at += 3) rectangles.push(runs[at], 1 - runs[at + 1] - runs[at + 2], 1, runs[at + 2]);
  return { ...settings.inks.holes, rectangles, used: runs.length > 0 };
}

/** The box on the stage around all cells, with room to draw. */
function boxAround(...shapes) {
  let [west, north, east, south] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const cells of shapes) {
    for (const [x, y] of cells) {
      [west, east, north, south] = [Math.min(west, x), Math.max(east, x), Math.min(north, -y), Math.max(south, -y)];
    }
  }
  if (west > east) [west, north, east, south] = [0, -9, 15, 0];
  const [wider, higher] = [Math.max(1, (15 - east + west) / 2), Math.max(1, (9 - south + north) / 2)];
  return [west - wider, north - higher, east - west + 1 + 2 * wider, south - north + 1 + 2 * higher];
}
