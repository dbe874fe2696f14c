import { range } from "d3-array";
import { describe, expect, it } from "vitest";
import { querying, withFile } from "../../engine/engine.fixtures.ts";
import { NONE, repliesOf, revised } from "../../scenario/mapping.ts";
import { seeded } from "../../support/random.ts";

const source = { kind: "file", name: "customers.csv" };
const inspected = (rows, replies = {}) => querying(rows)("inspect", { source, seed: 1, replies });
const asked = ({ questions }) => questions.map(({ role }) => role);

/** Simulated people, each with a valuation, a random price from 10 to 30, and whether that sold. */
function people(columns, size = 400) {
  const chance = seeded(7, 0);
  const pick = (...values) => values[Math.floor(chance() * values.length)];
  return range(size).map((i) => {
    const [worth, price] = [5 + Math.floor(chance() * 30), pick(10, 15, 20, 25, 30)];
    return { gender: pick("female", "male"), ...columns({ i, worth, price, sold: Number(worth >= price), pick }) };
  });
}

it.each([
  ["parameters", "formula"],
  ["valuations", "valuation"],
  ["shop", "fit"],
  ["predicted", "predicted"],
  ["charged", "charged"],
  ["insurer", "fit"],
])("the sample %s is taken for %s with no question", async (name, kind) => {
  const found = await querying()("inspect", { source: { kind: "sample", name }, seed: 1, replies: {} });
  expect(found).toMatchObject({ scenario: { demand: { kind } }, questions: [] });
});

const secondBid = ({ price, sold }) => (sold ? price * 2 : price / 2);
const renewal = ({ price, sold, i }) => {
  const last = 200 + ((i * 37) % 500);
  return {
    prem_last: last,
    prem_market: last + (i % 90),
    prem_new: last * (0.8 + price / 75),
    expected_cost: last / 2,
    lapsed: 1 - sold,
  };
};
const summed = (columns) =>
  range(20).map((i) => {
    const [price, offers] = [10 + 5 * (i % 5), 200 + ((i * 53) % 90)];
    return { gender: "fm"[i % 2], price, ...columns(offers, Math.round((offers * (35 - price - (i % 3))) / 30)) };
  });

describe("a plainly named file gets no question, and its proposal can be solved", () => {
  const offer = { demand: { kind: "fit", price: "price", outcome: "bought" } };
  it.each([
    ["a value", ({ price, sold, i }) => ({ price, bought: sold, value: 50 + (i % 31) }), offer],
    ["sales by year", ({ price, sold, i }) => ({ price, bought: sold, sales_2023: i % 5, sales_2024: i % 7 }), offer],
    ["purchasing power", ({ price, sold, i }) => ({ price, bought: sold, purchase_power: 1 + (i % 5) }), offer],
    ["consent", ({ price, sold, pick }) => ({ price, accepts_marketing: pick(0, 1), bought: sold }), offer],
    [
      "won and lost",
      ({ price, sold }) => ({ quote: price, result: sold ? "won" : "lost" }),
      { demand: { outcome: "result" } },
    ],
    [
      "small amounts beside a rating",
      ({ pick }) => ({
        "How would you rate our prices?": pick(1, 2, 3, 4, 5),
        "What is the most you would pay?": pick(1, 2, 3, 4, 5),
      }),
      { demand: { column: "What is the most you would pay?" } },
      ["suspect-code"],
    ],
    [
      "two ends",
      ({ worth }) => ({ wtp_min: worth, wtp_max: worth + 5 }),
      { demand: { column: "wtp_min", upTo: "wtp_max" } },
    ],
    [
      "two bids",
      (one) => ({ bid1: one.price, bid2: secondBid(one), R1: one.sold, R2: Number(one.worth >= secondBid(one)) }),
      { demand: { column: "bid1", bids: { followUps: ["bid2"], answers: ["R1", "R2"] } } },
    ],
    [
      "one bid, which is only stated",
      ({ price, sold }) => ({ bid: price, wtp: sold }),
      { demand: { kind: "fit", outcome: "wtp" }, stated: true },
    ],
    [
      "a ladder of numbered questions",
      ({ worth }) =>
        Object.fromEntries(
          [10, 20, 30].map((price, at) => [`${at + 4}. Buy at $${price}?`, worth >= price ? "Yes" : "No"]),
        ),
      { demand: { kind: "predicted", prefix: "Buy at " }, currency: "$" },
    ],
    [
      "renewals",
      renewal,
      { demand: { price: "prem_new", features: [] }, basePrice: "prem_last", costFormula: "expected_cost" },
    ],
    [
      "an amount named after a phone",
      ({ worth, i }) => ({ phone: 5550000 + ((i * 7) % 400), wtp_phone: worth }),
      { demand: { column: "wtp_phone" } },
    ],
    [
      "demand at multiples of last year's price",
      ({ worth, i }) => ({ last_price: 200 + (i % 90), "demand_0.9": worth / 40, "demand_1.1": worth / 50 }),
      { demand: { kind: "predicted" }, basePrice: "last_price" },
    ],
    [
      "a sampling weight",
      ({ worth, i }) => ({ wtp: worth, sample_weight: 100 + (i % 70) }),
      { weight: "sample_weight", surveyWeight: true },
    ],
    [
      "a discount",
      ({ price, sold }) => ({ discount: `${30 - price}%`, bought: sold }),
      { demand: { price: "discount", discount: true }, basePrice: "1" },
    ],
    [
      "a discount off a list price",
      ({ price, sold, pick }) => ({ list_price: pick(50, 80, 200), discount_pct: 30 - price, converted: sold }),
      { demand: { price: "discount_pct", discount: true }, basePrice: "list_price" },
    ],
    [
      "a price test that has been filled in",
      ({ price, sold, pick, i }) => ({
        age: 20 + (i % 40),
        price: pick(18, 22),
        bought: pick(0, 1),
        test_price: price,
        test_outcome: sold,
      }),
      { demand: { price: "test_price", outcome: "test_outcome", features: ["age"] }, today: "price" },
    ],
    [
      "a price test of a plan that gave one price to all",
      ({ price, sold, pick }) => ({ price: pick(18, 22), fair_price: 20, test_price: price, test_outcome: sold }),
      { today: "fair_price" },
    ],
  ])("%s", async (_, columns, expected, despite = []) => {
    const rows = people(columns);
    const { scenario, questions } = await inspected(rows);
    expect(questions).toEqual([]);
    expect(scenario).toMatchObject({ groups: [{ column: "gender" }], ...expected });
    expect((await querying(rows)("setup", { ...scenario, despite })).unconstrained.revenue).toBeGreaterThan(0);
    // What the page makes of a scenario in use is that scenario.
    const again = await querying(rows)("inspect", { source, seed: 1, replies: repliesOf(scenario), preview: true });
    expect([again.scenario.demand, again.scenario.basePrice]).toEqual([scenario.demand, scenario.basePrice]);
  });
});

describe("nothing is proposed from a guess, and replies settle it", () => {
  it.each([
    [
      "two prices",
      people(({ price, sold, i }) => ({ apr: price, fee: 100 + (i % 40), bought: sold })),
      ["price"],
      { price: "APR" },
      { demand: { price: "apr" } },
    ],
    [
      "two groups",
      people(({ worth, pick }) => ({ race: pick("a", "b", "c"), wtp: worth })),
      ["group"],
      { group: "race,gender" },
      { groups: [{ column: "race" }, { column: "gender" }] },
    ],
    [
      "an amount beside the answer",
      people(({ worth, i }) => ({ gender: undefined, wtp: worth, k: i % 37 })),
      ["group"],
      { group: "k" },
      { groups: [{ cuts: [12, 24] }] },
    ],
    [
      "1 for yes",
      people(({ price, sold }) => ({ price, buy: 2 - sold })),
      ["bought"],
      { bought: "1" },
      { demand: { bought: ["1"], model: "logistic" } },
    ],
    [
      "a scale",
      people(({ price, sold, pick }) => ({ price, intent: sold ? pick(4, 5) : pick(1, 2, 3) })),
      ["bought"],
      { bought: "4,5" },
      { demand: { bought: ["4", "5"] } },
    ],
    [
      "an outcome of any name",
      people(({ price, sold }) => ({ price, z: sold })),
      ["shape"],
      { outcome: "z" },
      { demand: { kind: "fit", price: "price" } },
    ],
    [
      "an amount of any name",
      people(({ worth, price }) => ({ price, z: worth })),
      ["shape"],
      { valuation: "z" },
      { demand: { kind: "valuation" } },
    ],
    [
      "a trial in another language",
      people(({ price, sold, pick }) => ({
        gender: undefined,
        k1: pick("žena", "muž"),
        k2: price,
        k3: sold ? "ano" : "ne",
      })),
      ["shape", "group"],
      { group: "k1", price: "k2", outcome: "k3", bought: "ano", stated: "yes" },
      { demand: { price: "k2", bought: ["ano"] }, stated: true },
    ],
    [
      "a ladder of any name",
      people(({ worth }) =>
        Object.fromEntries([9, 19, 29].map((price) => [`k_${price}`, worth >= price ? "da" : "nu"])),
      ),
      ["shape"],
      { prefix: "k_19", bought: "da" },
      { demand: { kind: "predicted", prefix: "k_" } },
    ],
    [
      "a scale at each price, of which the highest has only 0 and 1",
      people(({ worth }) =>
        Object.fromEntries([15, 25, 30].map((at) => [`Buy at $${at}?`, Math.max(0, Math.ceil((worth - at) / 5))])),
      ),
      ["bought"],
      { bought: "2,3,4" },
      { demand: { kind: "predicted", bought: ["2", "3", "4"] } },
    ],
    [
      "bids for two products",
      people((one) => ({
        x_bid1: 3 + (one.i % 9),
        bid1: one.price,
        x_answer1: one.i % 2,
        answer1: one.sold,
        bid2: secondBid(one),
        answer2: Number(one.worth >= secondBid(one)),
      })),
      ["shape"],
      { bids: "bid1,bid2", answers: ["answer1", "answer2"] },
      { demand: { column: "bid1", bids: { followUps: ["bid2"] } } },
    ],
    [
      "one bid of any name",
      people(({ price, sold }) => ({ k: price, z: sold })),
      ["shape"],
      { bids: "k", answers: "z" },
      { demand: { kind: "fit" }, stated: true },
    ],
    [
      "sales out of offers",
      summed((m, orders) => ({ m, orders })),
      ["trials"],
      { trials: "m" },
      { demand: { trials: "m", model: "logistic" } },
    ],
    [
      "a rate",
      summed((m, sold) => ({ m, conversion_rate: sold / m })),
      ["trials"],
      { trials: "m" },
      { demand: { outcome: "conversion_rate" } },
    ],
    [
      "a discount that mixes 10 and 10%",
      people(({ price, sold, i }) => ({ discount: `${30 - price}${i % 2 ? "%" : ""}`, sold })),
      ["discountIn"],
      { discountIn: "percent" },
      { demand: { discountIn: "percent" } },
    ],
    [
      "a curve with no c",
      people(({ worth }) => ({ k: worth })),
      ["shape"],
      { a: "1", c: "2 + k" },
      { demand: { kind: "formula", c: "2 + k" } },
    ],
    [
      "prices for different amounts",
      people(({ price, i }) => ({ price, k: 1 + (i % 30) })),
      ["shape"],
      { per: "k" },
      { demand: { kind: "charged", per: "k" } },
    ],
  ])("%s", async (_, rows, roles, replies, expected) => {
    const found = await inspected(rows);
    expect([asked(found), found.scenario]).toEqual([roles, undefined]);
    expect(await inspected(rows, replies)).toMatchObject({ scenario: expected, questions: [] });
  });

  it("a kind of file with no such columns asks for them", async () => {
    const rows = people(({ i }) => ({ k: i % 50 }));
    expect(asked(await inspected(rows, { shape: "formula" }))).toEqual(["a", "c"]);
    expect(asked(await inspected(rows, { shape: "valuation" }))).toEqual(["valuation"]);
  });
});

it.each([
  [{ price: "rate" }, /no column named “rate”/],
  [{ price: "gender" }, /“gender” is needed as numbers/],
  [{ valuation: "price", outcome: "bought" }, /different kinds of file/],
  [{ shape: "fit", upTo: "price", price: "price" }, /no use for the reply about “upTo”/],
  [{ price: "price", weight: "price", surveyWeight: "bought", outcome: "bought" }, /only one weight/],
  [{ bought: "maybe" }, /“maybe” is no answer/],
  [{ cost: "2*nothing" }, /no column named “nothing”/],
])("the reply %j is refused with the reason", async (replies, reason) => {
  const found = inspected(
    people(({ price, sold }) => ({ price, bought: sold })),
    { group: "gender", ...replies },
  );
  await expect(found).rejects.toThrow(reason);
});

describe("a Qualtrics export", () => {
  /** `questions` holds the text under each name. The first five responses are the author's previews. */
  function exported(questions, answers) {
    const rows = people((one) => ({
      ResponseId: `R_${one.i}`,
      Finished: one.pick("True", "True", "False"),
      "Duration (in seconds)": 60 + 9 * one.worth + (one.i % 70),
      DistributionChannel: one.i < 5 ? "preview" : "anonymous",
      ...answers(one),
    }));
    const under = (text) => Object.fromEntries(Object.keys(rows[0]).map((name) => [name, text(name)]));
    return [under((name) => questions[name] ?? name), under((name) => `{"ImportId":"${name}"}`), ...rows];
  }
  const setUp = async (rows) => querying(rows)("setup", (await inspected(rows)).scenario);

  it("has its prices in its questions, not in their numbers", async () => {
    const prices = { Q6_1: 10, Q6_2: 20, Q6_3: 30 };
    const each = (value) => Object.fromEntries(Object.entries(prices).map(([name, price]) => [name, value(price)]));
    const rows = exported(
      each((price) => `Would you buy at these prices? - $${price}`),
      ({ worth }) => each((price) => (worth >= price ? "Yes" : "No")),
    );
    expect((await setUp(rows)).prices).toEqual([10, 20, 30]);
  });

  it("loses its previews, and its own records are no features", async () => {
    const rows = exported({ Q1: "Would you buy it for ${e://Field/price}?" }, ({ price, sold }) => ({
      price,
      Q1: sold ? "Yes" : "No",
    }));
    const { scenario, summary } = await inspected(rows);
    expect(summary).toContain("Q1 (“Would you buy it for [price]?”)");
    expect(scenario).toMatchObject({
      drop: ["DistributionChannel=preview"],
      demand: { outcome: "Q1", features: [] },
    });
  });

  it("stops where codes stand for its answers", async () => {
    const warned = async (step) => {
      const rows = exported({ Q1: "What is the most you would pay?" }, ({ worth }) => ({
        Q1: step * Math.ceil(worth / 7),
      }));
      return (await inspected(rows)).stop?.code === "suspect-code";
    };
    expect([await warned(1), await warned(2)]).toEqual([true, false]);
  });

  it("lists one price where one bracket ends a cent below the next", async () => {
    const brackets = ["Under $10", "$10 to $19.99", "$20 to $29.99", "$30 or more"];
    const rows = exported({ Q1: "What is the most you would pay?" }, ({ worth }) => ({
      Q1: brackets[Math.floor(worth / 10)],
    }));
    expect((await setUp(rows)).prices).toEqual([10, 20, 30]);
  });
});

describe("the evidence", () => {
  const shown = async (columns, replies) =>
    (await querying(people(columns))("inspect", { source, seed: 1, replies, preview: true })).evidence;

  it("is the share who bought at each price, in each group", async () => {
    const columns = ({ price, sold }) => ({ k: price, z: sold });
    const own = people(columns).filter(({ gender, k }) => gender === "male" && k === 15);
    const { response, doubts } = await shown(columns, { price: "k", outcome: "z" });
    expect([response.points.filter(({ group }) => group === "male")[1], doubts]).toMatchObject([
      { price: 15, offers: own.length, observed: expect.closeTo(own.filter(({ z }) => z).length / own.length, 12) },
      [],
    ]);
    expect((await shown(columns, { shape: "fit", price: "k" })).spread.prices).toEqual([10, 15, 20, 25, 30]);
  });

  it.each([
    [
      ({ price, sold }) => ({ k: price, z: 1 - sold }),
      { price: "k", outcome: "z" },
      "outcome",
      /More is bought at higher prices/,
    ],
    [
      ({ price, sold, pick }) => ({ k: price, l: pick(5, 50), y: sold, z: pick(0, 1) }),
      { bids: "k,l", answers: "y,z" },
      "bids",
      /ignores the first answer/,
    ],
    [({ pick }) => ({ k: pick("tea", "coffee") }), { valuation: "k" }, "valuation", /holds no amounts/],
    [({ i }) => ({ k: `2024-01-${10 + (i % 9)}` }), { shape: "charged", price: "k" }, "price", /holds dates/],
    [({ price, sold }) => ({ price, bought: sold, k: 900 }), { cost: "k" }, "cost", /typically 45 times/],
  ])("says where the values contradict a role (%#)", async (columns, replies, role, text) =>
    expect((await shown(columns, replies)).doubts).toEqual([{ role, text: expect.stringMatching(text) }]),
  );
});

describe("a proposal", () => {
  it("says which label means bought, where a yes means that the customer left", async () =>
    expect((await inspected(people(({ price, sold }) => ({ price, lapsed: 1 - sold })))).summary).toContain(
      "“lapsed” says whether they bought (“0” counts as a purchase)",
    ));

  it("ticks only ordinary facts as features, however well another column predicts", async () => {
    const rows = people(({ i, price, sold, pick }) => ({
      gender: pick("F", "Female", "Male"),
      CustomerNo: 7000 + ((i * 7) % 400),
      signed: `2024-03-0${1 + (i % 9)}`,
      religion: pick("a", "b"),
      age: 20 + (i % 29),
      region: pick("north", "south", ""),
      premium: price,
      final_plan: pick("a", "b"),
      lapsed: 1 - sold,
      Q9: i % 9 ? sold : 1 - sold,
    }));
    expect((await inspected(rows, { group: "gender" })).scenario).toMatchObject({
      groups: [{ column: "gender", rename: [["F", "Female"]] }],
      demand: { model: "logistic", price: "premium", outcome: "lapsed", features: ["age", "region"] },
    });
    expect((await inspected(rows, { group: "gender", features: NONE })).scenario.demand.features).toEqual([]);
  });

  it("asks for the column that set the prices, where keener customers were quoted more", async () => {
    const rows = people(({ i, price, worth }) => ({
      k: "ab"[i % 2],
      price: price + 30 * (i % 2),
      bought: Number(worth + 12 * (i % 2) - 6 >= price),
    }));
    const { questions, scenario } = await inspected(rows);
    expect([scenario, questions]).toMatchObject([undefined, [{ role: "features", choices: [{ value: "k" }] }]]);
    expect((await inspected(rows, { features: "k" })).questions).toEqual([]);
  });

  it("takes a place for the group where the only other columns of few values are money", async () => {
    const rows = people(({ price, sold, pick }) => ({
      gender: undefined,
      region: pick("north", "south"),
      price,
      cost: pick(4, 5),
      bought: sold,
    }));
    expect((await inspected(rows)).scenario).toMatchObject({ groups: [{ column: "region" }], costFormula: "cost" });
  });

  it("takes the column that a reply spells exactly, where two differ only in case", async () => {
    const rows = people(({ price, sold }) => ({ price, bought: sold, k: 2, K: 3 }));
    expect((await inspected(rows, { cost: "K" })).scenario.costFormula).toBe("K");
  });

  it("takes a discount off a list price that is the same for all", async () => {
    const rows = people(({ price, sold }) => ({ list_price: 80, discount: `$${30 - price}`, bought: sold }));
    expect((await inspected(rows)).scenario.basePrice).toBe("list_price");
  });

  it("takes no body for a weight, and reads numbers that hold some text", async () => {
    const rows = people(({ price, i }) => ({ price_paid: i % 6 ? price : "Exempt", weight: 60.5 + (i % 29) }));
    const { scenario } = await inspected(rows);
    expect([scenario.demand.price, scenario.weight]).toEqual(["price_paid", undefined]);
  });

  it("comes with the stop that it will meet, whose fix works", async () => {
    const rows = people(({ i, pick }) => ({ item: i % 3 ? "Mug" : "Coat", price_paid: i % 3 ? pick(11, 12) : 90 }));
    const { stop, scenario } = await inspected(rows);
    expect([stop.code, scenario.despite]).toEqual(["several-products", undefined]);
    expect((await querying(rows)("audit", { ...scenario, ...stop.fixes[0].changes })).prices).toEqual([11, 12]);
  });

  it("changes only what a reply changed, unless the prices are others", async () => {
    const query = querying(people((one) => ({ ...renewal(one), age: 20 + (one.i % 40) })));
    const proposed = async (replies) => (await query("inspect", { source, seed: 1, replies, preview: true })).scenario;
    const before = await proposed({});
    const own = {
      ...before,
      minSales: 5,
      delta: 0.2,
      demand: { ...before.demand, fit: "plain", sensitivity: ["age"] },
    };
    expect(revised(own, before, await proposed({ features: [] }))).toEqual({
      ...own,
      demand: { ...own.demand, features: [], sensitivity: [] },
    });
    const other = revised(own, before, await proposed({ basePrice: NONE }));
    expect([other.minSales, other.delta]).toEqual([undefined, 0.2]);
  });

  it("sees every group in rows that cycle through them, as do the dots", async () => {
    const rows = range(60_000).map((i) => ({ group: "ABCDEFGHIJKL"[i % 12], a: 1 + (i % 7), c: 3 + (i % 13) / 5 }));
    const { scenario, query } = withFile(rows, { delta: 1 });
    expect((await query("inspect", scenario)).scenario.groups).toEqual([{ column: "group" }]);
    expect(new Set((await query("dots", { scenario })).dots.map(({ group }) => group)).size).toBe(12);
  });
});
