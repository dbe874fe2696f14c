import loadHighs from "highs";
import wasmUrl from "highs/runtime?url";

loadHighs({ locateFile: () => wasmUrl }).then(() => globalThis.postMessage("ready"));
