const [leastShare, mostShare, keyStep] = [20, 80, 5];

/** Lets a separator set, as a variable of its parent's style, how much the pane before it gets. */
export function makeSplitter(handle: HTMLElement, variable: string): void {
  const parent = handle.parentElement!;
  const isUpright = handle.ariaOrientation === "vertical";
  const set = (percent: number) => {
    const share = Math.round(Math.min(Math.max(percent, leastShare), mostShare));
    handle.ariaValueNow = String(share);
    parent.style.setProperty(variable, `${share}%`);
  };
  set(Number(handle.ariaValueNow));
  handle.addEventListener("pointerdown", (event) => {
    handle.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  handle.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!handle.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = parent.getBoundingClientRect();
    set(100 * (isUpright ? (clientX - left) / width : (clientY - top) / height));
  });
  handle.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (!move) return;
    set(Number(handle.ariaValueNow) + move * keyStep);
    event.preventDefault();
  });
}
