import "./styles/index.css";
import { readAddress, trackAddress } from "./store/address.ts";
import { readAutosave, trackAutosave } from "./store/autosave.ts";
import { want } from "./store/queries.ts";
import { useStore } from "./store/state.ts";

useStore.setState({ ...readAutosave(), ...readAddress() });
trackAddress();
trackAutosave();

// The worker starts on the first result while the page's own code is still loading.
const { scenario, view } = useStore.getState();
if (view === "explore" && scenario.source.kind !== "file") want("snapshot", JSON.stringify(scenario));
void import("./shell/App.tsx").then(({ mount }) => mount(document.getElementById("root")!));
