import { beforeEach, expect, it, onTestFinished } from "vitest";
import { EXAMPLES } from "../../scenario/examples.ts";
import { addressOf, readAddress } from "./address.ts";
import { beginStep, canReset, forgetHistory, redo, reset, trackHistory, undo, useHistory } from "./history.ts";
import { fileFor, goTo, update, useStore } from "./state.ts";

const state = () => useStore.getState();

function gesture(...changes) {
  beginStep();
  for (const change of changes) (typeof change === "function" ? change : () => update(change))();
}

/** As an upload does, this lets go of earlier files. */
const adopt = (digest) => () =>
  useStore.setState({
    scenario: { ...state().scenario, source: { kind: "file", name: `${digest}.csv`, digest } },
    files: { [digest]: new Blob([digest]) },
  });

beforeEach(() => {
  useStore.setState(useStore.getInitialState(), true);
  forgetHistory();
  onTestFinished(trackHistory());
});

it("undoes all the changes of one gesture at once, and redoes them", () => {
  gesture({ delta: 0.4 }, { delta: 0.3 }, { delta: 0.2 });
  gesture({ rule: "emd" });
  undo();
  expect(state().scenario).toMatchObject({ rule: "tvd", delta: 0.2 });
  undo();
  expect(state().scenario).toBe(EXAMPLES.cafe.scenario);
  undo();
  redo();
  expect(state().scenario).toMatchObject({ rule: "tvd", delta: 0.2 });
});

it("has nothing to redo after a new change, and no step for a change of nothing, of view or of lesson", () => {
  gesture({ delta: 0.4 });
  undo();
  gesture({ delta: 0.1 });
  gesture({ delta: 0.1 });
  gesture(() => goTo("compare"));
  gesture(() => goTo("learn", "3"));
  expect(useHistory.getState()).toMatchObject({ past: [{}], future: [] });
});

it("undoes a setting in the view in use, and a change of example in the view that it left", () => {
  gesture(() => useStore.setState({ scenario: EXAMPLES.insurer.scenario, view: "decide" }));
  gesture({ delta: 0 }, () => goTo("compare"));
  undo();
  expect(state().view).toBe("compare");
  undo();
  expect(state().view).toBe("explore");
});

it("brings a file back with its settings, but holds on to only the last few", async () => {
  for (const digest of "abcdefg") gesture(adopt(digest));
  const reached = [];
  while (useHistory.getState().past.length > 0) {
    undo();
    reached.push(await fileFor(state().scenario.source).text());
  }
  expect(reached).toEqual(["f", "e", "d", "c"]);
});

it("resets to the example or the file as it was opened, as a step that can be undone", () => {
  expect(canReset(state())).toBe(false);
  gesture({ delta: 0, cost: 1 });
  reset();
  expect([state().scenario, canReset(state())]).toEqual([EXAMPLES.cafe.scenario, false]);
  undo();
  expect([state().scenario.cost, canReset(state())]).toEqual([1, true]);
  gesture(adopt("a"));
  const adopted = state().scenario;
  gesture({ rule: "mean" });
  reset();
  expect(state().scenario).toBe(adopted);
});

it.each([
  [undefined, 11],
  [["delta"], 5],
])("resets a link with the controls %j to %i prices: only one made for a class is its own start", (show, count) => {
  const scenario = { ...EXAMPLES.cafe.scenario, prices: { kind: "even", min: 1, max: 3, count: 5 } };
  useStore.setState(readAddress(addressOf({ view: "explore", scenario }, { show })));
  gesture({ delta: 0 });
  reset();
  expect(state().scenario).toMatchObject({ delta: 0.5, prices: { count } });
});
