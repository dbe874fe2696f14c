/* global document, window, MutationObserver, requestAnimationFrame, MessageChannel */

/** In the page: `painted(test)` resolves with the time just after the first frame drawn once `test` holds. */
function watchPaint() {
  window.painted = (test) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!test()) return;
        observer.disconnect();
        requestAnimationFrame(() => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = () => resolve(performance.now());
          port2.postMessage(null);
        });
      });
      observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
    });
  window.firstChart = window.painted(() =>
    document.querySelector(".offered :is(.person, .bars, .recharts-bar-rectangle rect)"),
  );
  window.ready = window.painted(() =>
    document.querySelector('main[aria-busy="false"] .curves :is(.line, .recharts-line-curve)'),
  );
}

export async function freshPage(browser) {
  const page = await (
    await browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" })
  ).newPage();
  await page.addInitScript(watchPaint);
  return page;
}
