import { registerSW } from "virtual:pwa-register";
import { note } from "./state.ts";

let registered = false;

/**
 * Keeps the whole site for offline use. A new release waits until the user accepts it, so an open tab keeps the
 * files that it was built with. Accepting it reloads every open tab, and each address holds its own scenario.
 */
export function workOffline(): void {
  if (registered) return;
  registered = true;
  const reload = (): void => location.reload();
  const switchRelease = async (): Promise<void> =>
    (await navigator.serviceWorker.getRegistration())?.waiting ? activate() : reload();
  const activate = registerSW({
    onNeedRefresh() {
      // The library reloads only a tab that had a service worker when it opened, which a first visit has not.
      navigator.serviceWorker.addEventListener("controllerchange", reload);
      note("A new release is ready. Your work is kept when you switch.", { label: "Switch to it", run: switchRelease });
    },
    onNeedReload: () => undefined,
    // Where service workers are not allowed, the page simply needs its server.
    onRegisterError: () => undefined,
    onRegisteredSW: (_url, registration) =>
      document.addEventListener(
        "visibilitychange",
        () => void (document.hidden || registration?.update().catch(() => undefined)),
      ),
  });
}
