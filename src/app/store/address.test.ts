import { expect, it } from "vitest";
import { EXAMPLES } from "../../scenario/examples.ts";
import { addressOf, readAddress } from "./address.ts";

it("restores all that an address holds", () => {
  const place = {
    view: "compare",
    page: "prices",
    scenario: EXAMPLES.rides.scenario,
    pinned: EXAMPLES.cafe.scenario,
    show: ["delta", "rule"],
    explaining: { customer: 41 },
    presenting: true,
    byGroup: true,
    inMoney: true,
    perCustomer: true,
    bars: true,
    detail: true,
    enlarged: "Who gains, who loses",
    prompt: "Why? 100% & #1",
    steps: ["#decide?a=1&b=2"],
    step: 0,
  };
  expect(readAddress(addressOf(place))).toMatchObject(place);
});

it.each([
  ["#price-list", { view: "compare", page: "prices" }],
  ["#explain", { view: "explore", explaining: {} }],
  ["#explore?curves=groups", { detail: true, byGroup: true }],
  ["#explore?enlarge=Surplus", { detail: true, enlarged: "Surplus" }],
  ["#explore?enlarge=Benefit", { detail: false, enlarged: "Surplus per customer" }],
  ["#explore?enlarge=Prices+offered+to+each+group", { enlarged: "Prices offered" }],
  ["#constructor?explain=-3.5", { view: "explore", explaining: {} }],
])("leads %s to what it names", (address, place) => {
  const found = readAddress(address);
  for (const [key, value] of Object.entries(place)) expect(found[key]).toEqual(value);
});

it("keeps the settings in use, and says why, when a link is damaged", () => {
  const found = readAddress(addressOf({ view: "decide", scenario: EXAMPLES.cafe.scenario }).slice(0, -3));
  expect(found).not.toHaveProperty("scenario");
  expect(found.message.text).toMatch(/damaged/);
});
