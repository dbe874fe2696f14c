import opening from "virtual:opening-result";
import { sameSettings } from "../scenario/examples.ts";
import { trackAddress } from "./store/address.ts";
import { readAutosave, trackAutosave } from "./store/autosave.ts";
import { trackGestures, trackHistory } from "./store/history.ts";
import { prefetch, want } from "./store/queries.ts";
import { useStore, withoutDelta } from "./store/state.ts";
import "./styles/index.css";

useStore.setState(readAutosave());
trackAddress();
trackAutosave();
trackHistory();
trackGestures();

const { scenario, view } = useStore.getState();
if (sameSettings(scenario, opening.snapshot.scenario)) {
  prefetch("snapshot", JSON.stringify(scenario), { ...opening.snapshot, scenario });
  prefetch("curve", JSON.stringify(withoutDelta(scenario)), { ...opening.curve, scenario: withoutDelta(scenario) });
} else if (view === "explore" && scenario.source.kind !== "file") {
  // The worker starts on the first result while the page's own code is still loading.
  want("snapshot", JSON.stringify(scenario));
}
void import("./shell/App.tsx").then(
  ({ mount }) => mount(document.getElementById("root")!),
  () => document.querySelector(".starting")!.classList.add("stuck"),
);
