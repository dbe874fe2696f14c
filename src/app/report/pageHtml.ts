import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { figureSvg } from "../share/figureSvg.ts";
import theme from "../styles/base.css?inline";
import checks from "../checks/checks.css?inline";
import parts from "../decide/parts.css?inline";
import styles from "./report.css?inline";

/** Resolves once every chart is there and nothing has changed for a moment: recharts draws over several renders. */
function settled(element: Element): Promise<void> {
  return new Promise((resolve) => {
    let timer = 0;
    const wait = (): void => {
      clearTimeout(timer);
      if (!element.querySelector(".plot:empty")) timer = window.setTimeout(() => resolve(observer.disconnect()), 120);
    };
    const observer = new MutationObserver(wait);
    observer.observe(element, { subtree: true, childList: true, attributes: true });
    wait();
  });
}

/** Draws a document out of sight, in light colours, and freezes it as a page with no scripts and no requests. */
export async function pageHtml(title: string, content: ReactNode): Promise<string> {
  const stage = Object.assign(document.createElement("div"), { className: "backstage on-paper", inert: true });
  document.body.append(stage);
  const root = createRoot(stage, { identifierPrefix: "report" });
  try {
    flushSync(() => root.render(content));
    await settled(stage);
    const charts = [...stage.querySelectorAll("figure")].map((figure) => figureSvg(figure));
    const copy = stage.cloneNode(true) as HTMLElement;
    copy.querySelectorAll("figure").forEach((figure, at) => {
      figure.removeAttribute("aria-labelledby");
      figure.replaceChildren(charts[at]);
    });
    const heading = Object.assign(document.createElement("title"), { textContent: title });
    return [
      '<!doctype html><html lang="en" class="on-paper"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
      `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
      `${heading.outerHTML}<style>${theme}${parts}${checks}${styles}</style></head><body><main>${copy.innerHTML}</main></body></html>`,
    ].join("\n");
  } finally {
    root.unmount();
    stage.remove();
  }
}
