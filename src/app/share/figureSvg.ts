const SVG = "http://www.w3.org/2000/svg";
const FONT = "Inter, 'Segoe UI', Helvetica, Arial, sans-serif";
const PAINT = ["fill", "stroke"];
const TYPE = ["font-size", "font-weight"];

function element(name: string, attributes: Record<string, string | number> = {}, text = ""): SVGElement {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.textContent = text;
  return made;
}

/** A copy that needs no style sheet: the theme's colours and type sizes are written into it. */
function standalone(original: SVGSVGElement): SVGElement {
  const copy = element("g");
  copy.append(...(original.cloneNode(true) as SVGSVGElement).childNodes);
  const sources = original.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((node, at) => {
    const style = getComputedStyle(sources[at]);
    for (const name of PAINT)
      if (node.getAttribute(name)?.startsWith("var(")) node.setAttribute(name, style.getPropertyValue(name));
    if (node.tagName === "text") for (const name of TYPE) node.setAttribute(name, style.getPropertyValue(name));
    // People are placed by style, so that they can be animated.
    const { translate, scale, fillOpacity } = (sources[at] as SVGElement).style;
    if (translate) node.setAttribute("transform", `translate(${translate.replaceAll("px", "")}) scale(${scale})`);
    if (fillOpacity) node.setAttribute("fill-opacity", fillOpacity);
  });
  for (const unwanted of copy.querySelectorAll(
    "title:empty, desc, foreignObject, .hit, .recharts-tooltip-cursor, clipPath, g:empty",
  ))
    unwanted.remove();
  for (const node of copy.querySelectorAll("*"))
    for (const name of ["class", "style", "tabindex", "clip-path"]) node.removeAttribute(name);
  return copy;
}

/** The text within an element, as one piece for each line on which the browser has set it. */
function linesOf(root: Element): { node: Node; text: string; box: DOMRect; style: CSSStyleDeclaration }[] {
  const lines: ReturnType<typeof linesOf> = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const text = node.textContent ?? "";
    let line: (typeof lines)[number] | undefined;
    for (let at = 0; at < text.length; at++) {
      range.setStart(node, at);
      range.setEnd(node, at + 1);
      const box = range.getBoundingClientRect();
      if (text[at] !== " " && (!line || box.top > line.box.top + box.height / 2))
        lines.push((line = { node, text: "", box, style: getComputedStyle(node.parentElement!) }));
      if (line) line.text += text[at];
    }
  }
  return lines;
}

/** A figure as one SVG, with its title, legend and panels where they stand on screen. */
export function figureSvg(figure: HTMLElement, footer = ""): SVGElement {
  const frame = figure.getBoundingClientRect();
  const margin = 8;
  const unseen = figure.querySelector(".legend.unseen");
  const legend = unseen?.getBoundingClientRect();
  const [width, height] = [
    Math.max(frame.width, legend?.width ?? 0),
    frame.height + (legend?.height ?? 0) + (footer ? 12 : 0),
  ].map((size) => Math.ceil(size) + 2 * margin);
  const place = (part: Node, { left, top }: DOMRect): [number, number] =>
    legend && unseen?.contains(part)
      ? [left - legend.left + 2 * margin, top - legend.top + frame.height + margin]
      : [left - frame.left + margin, top - frame.top + margin];
  const svg = element("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT, role: "img" });
  const title = element("title", {}, figure.querySelector("[data-export=title]")!.textContent);
  const { color, backgroundColor } = getComputedStyle(figure);
  svg.append(title, element("rect", { width, height, fill: backgroundColor }));
  for (const part of figure.querySelectorAll<SVGSVGElement>("svg.recharts-surface, svg.swatch")) {
    const copy = standalone(part);
    copy.setAttribute("transform", `translate(${place(part, part.getBoundingClientRect()).join(" ")})`);
    svg.append(copy);
  }
  const lines = [...figure.querySelectorAll("[data-export], .legend span")].flatMap(linesOf);
  for (const { node, text, box, style } of lines) {
    const [x, y] = place(node, box);
    const type = { fill: style.color, "font-size": style.fontSize, "font-weight": style.fontWeight };
    svg.append(element("text", { x, y: y + 0.8 * box.height, ...type }, text.trimEnd()));
  }
  if (footer) svg.append(element("text", { x: 2 * margin, y: height - margin, fill: color, "font-size": 10 }, footer));
  return svg;
}

/** XML has no place for control characters, which a label from a file may hold. */
export const svgText = (svg: SVGElement): string =>
  new XMLSerializer().serializeToString(svg).replace(/[\p{Cc}\p{Cs}]/gu, " ");
