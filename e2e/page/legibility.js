/* global document, getComputedStyle, innerWidth, requestAnimationFrame */

/**
 * In the page: anything wider than the window, chart text outside its card, and chart texts that overlap. `projected`
 * adds what a room cannot read: small type, shortened text, flat plots and tables that scroll sideways.
 */
async function findFaults(projected) {
  const [LEAST_TYPE, LEAST_PLOT] = [13, 70];
  // Charts follow a change of size within two frames.
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
  const shown = (element) => element.checkVisibility({ visibilityProperty: true });
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > a.height / 3;
  for (const chart of [...document.querySelectorAll("figure")].filter(shown)) {
    const frame = chart.getBoundingClientRect();
    const texts = [...chart.querySelectorAll("svg text")]
      .map((text) => [text.textContent, text.getBoundingClientRect(), parseFloat(getComputedStyle(text).fontSize)])
      .filter(([, box]) => box.width > 0);
    texts.forEach(([text, box, size], at) => {
      if (box.left < frame.left - 2 || box.right > frame.right + 2 || box.bottom > frame.bottom + 2)
        faults.push(`“${text}” is outside its chart`);
      for (const [other, otherBox] of texts.slice(at + 1))
        if (overlap(box, otherBox)) faults.push(`“${text}” overlaps “${other}”`);
      if (projected && text.includes("…")) faults.push(`“${text}” is shortened`);
      if (projected && size < LEAST_TYPE) faults.push(`“${text}” is ${size} px`);
    });
    // The grid spans the height that the lines have.
    for (const plot of projected ? chart.querySelectorAll(".plot:has(.line)") : []) {
      const { height } = plot.querySelector(".recharts-cartesian-grid").getBoundingClientRect();
      if (height < LEAST_PLOT) faults.push(`${plot.ariaLabel} is ${Math.round(height)} px tall`);
    }
  }
  for (const element of projected ? document.querySelectorAll("main :not(svg, svg *, .katex *)") : []) {
    const text = [...element.childNodes].find((node) => node.nodeType === node.TEXT_NODE && node.data.trim())?.data;
    if (!text || !shown(element)) continue;
    const { fontSize, overflowX } = getComputedStyle(element);
    if (parseFloat(fontSize) < LEAST_TYPE) faults.push(`“${text}” is ${fontSize}`);
    if (overflowX === "hidden" && element.scrollWidth > element.clientWidth) faults.push(`“${text}” is shortened`);
  }
  for (const table of projected ? document.querySelectorAll(".scroller") : [])
    if (table.scrollWidth > table.clientWidth + 1) faults.push(`${table.ariaLabel} scrolls sideways`);
  return faults;
}

export const layoutFaults = (page) => page.evaluate(findFaults, false);
export const projectorFaults = (page) => page.evaluate(findFaults, true);
