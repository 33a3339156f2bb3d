// Draws a module's dots as phosphor behind glass.
const DARK = "#0e1c1c";
const LIT = [110, 255, 214];
const GLOW = "rgba(30, 235, 190, 0.5)";
const GAMMA = 2.2;
const DOT_SHARE = 0.8; // of the pitch
const LEAST_FILL = 0.86; // of the window's width, which a picture may shrink to for a pitch of whole pixels
const LEAST_GAPPED = 3; // pixels; gaps that are scaled to a finer pitch make moire

// The dots come in hex, column by column, with the top one in the highest bit.
function litDots({ width, height, dots }) {
  const columnBytes = Math.ceil(height / 8);
  const lit = [];
  for (let at = 0; at < width * columnBytes; at++) {
    const byte = parseInt(dots.substr(2 * at, 2), 16);
    for (let bit = 0; bit < 8; bit++) {
      if (byte & (0x80 >> bit)) lit.push([Math.floor(at / columnBytes), (at % columnBytes) * 8 + bit]);
    }
  }
  return lit;
}

export class Glass {
  // `cells` is the dots that a character module has.
  constructor(canvas, cells) {
    this.canvas = canvas;
    this.cells = cells;
    this.phosphor = document.createElement("canvas");
    this.unlit = document.createElement("canvas");
    new ResizeObserver(() => this.schedule()).observe(canvas.parentElement);
  }

  show(picture) {
    this.picture = picture;
    this.canvas.style.aspectRatio = `${picture.width} / ${picture.height}`;
    this.schedule();
  }

  schedule() {
    this.request ??= requestAnimationFrame(() => {
      this.request = null;
      if (this.picture) this.draw();
    });
  }

  paint(layer, dots, colour) {
    const context = layer.getContext("2d");
    const size = this.pitch * this.share;
    context.clearRect(0, 0, layer.width, layer.height);
    context.fillStyle = colour;
    for (const [x, y] of dots) context.fillRect(x * this.pitch, y * this.pitch, size, size);
  }

  resize(room) {
    const { width, height } = this.picture;
    const exact = (room * devicePixelRatio) / width;
    const isCrisp = exact >= 2 && Math.floor(exact) >= LEAST_FILL * exact;
    const pitch = isCrisp ? Math.floor(exact) : Math.max(Math.round(2 * exact), 1);
    this.share = isCrisp || exact >= LEAST_GAPPED ? DOT_SHARE : 1;
    this.canvas.style.width = isCrisp ? `${(width * pitch) / devicePixelRatio}px` : "";
    const dots = this.cells ?? "f".repeat(this.picture.dots.length);
    this.pitch = pitch;
    for (const layer of [this.canvas, this.phosphor, this.unlit]) {
      layer.width = width * pitch;
      layer.height = height * pitch;
    }
    this.paint(this.unlit, litDots({ width, height, dots }), DARK);
  }

  draw() {
    const room = this.canvas.parentElement.clientWidth;
    if (room === 0) return;
    if (room !== this.room) this.resize(room);
    this.room = room;
    this.paint(this.phosphor, litDots(this.picture), `rgb(${LIT})`);
    const context = this.canvas.getContext("2d");
    context.clearRect(0, 0, this.canvas.width, this.canvas.height);
    context.drawImage(this.unlit, 0, 0);
    context.save();
    context.globalAlpha = (this.picture.percent / 100) ** (1 / GAMMA);
    context.shadowColor = GLOW;
    context.shadowBlur = 1.6 * this.pitch;
    context.drawImage(this.phosphor, 0, 0);
    context.restore();
  }
}
