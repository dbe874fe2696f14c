import { range } from "d3-array";
import { describe, expect, it } from "vitest";
import { codesOf, querying, withFile } from "../../engine/engine.fixtures.ts";
import { seeded } from "../../support/random.ts";

const source = { kind: "file", name: "customers.csv" };
const inspected = (rows, replies = {}) => querying(rows)("inspect", { source, seed: 1, replies });
const asked = ({ questions }) =>
  Object.fromEntries(questions.map(({ role, choices }) => [role, choices.map(({ value }) => value)]));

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

describe("a plain file gets no question, and its proposal can be solved", () => {
  const offer = { demand: { kind: "fit", price: "price", outcome: "bought" } };
  const bid = ({ price, sold }) => (sold ? price * 2 : price / 2);
  it.each([
    ["a value", ({ price, sold, i }) => ({ price, bought: sold, value: 50 + (i % 31) }), offer],
    ["sales by year", ({ price, sold, i }) => ({ price, bought: sold, sales_2023: i % 5, sales_2024: i % 7 }), offer],
    ["purchasing power", ({ price, sold, i }) => ({ price, bought: sold, purchase_power: 1 + (i % 5) }), offer],
    ["consent", ({ price, sold, pick }) => ({ price, accepts_marketing: pick(0, 1), bought: sold }), offer],
    [
      "won and lost",
      ({ price, sold }) => ({ quote: price, deal: sold ? "won" : "lost" }),
      { demand: { outcome: "deal" } },
    ],
    [
      "a lone cost",
      ({ price, sold }) => ({ cost: price, choice: sold }),
      { demand: { price: "cost", outcome: "choice" } },
    ],
    [
      "small amounts beside a rating",
      ({ pick }) => ({
        "How would you rate our prices?": pick(1, 2, 3, 4, 5),
        "What is the most you would pay?": pick(1, 2, 3, 4, 5),
      }),
      { demand: { column: "What is the most you would pay?" } },
    ],
    [
      "two ends",
      ({ worth }) => ({ wtp_min: worth, wtp_max: worth + 5 }),
      { demand: { column: "wtp_min", upTo: "wtp_max" } },
    ],
    [
      "two bids",
      (one) => ({
        b1: one.price,
        b2: bid(one),
        a1: 2 - one.sold,
        a2: one.worth >= bid(one) ? 1 : 2,
        married: one.pick(1, 2),
      }),
      { demand: { column: "b1", bids: { followUps: ["b2"], answers: ["a1", "a2"] }, bought: ["1"] } },
    ],
    [
      "a ladder",
      ({ worth }) => Object.fromEntries([10, 20, 30].map((price) => [`At $${price}?`, worth >= price ? "Yes" : "No"])),
      { demand: { kind: "predicted", prefix: "At " }, currency: "$" },
    ],
    [
      "renewals",
      ({ price, sold, i }) => {
        const last = 200 + ((i * 37) % 500);
        return {
          prem_last: last,
          prem_market: last + (i % 90),
          prem_new: last * (0.8 + price / 75),
          expected_cost: last / 2,
          lapsed: 1 - sold,
        };
      },
      { demand: { price: "prem_new", features: [] }, basePrice: "prem_last", costFormula: "expected_cost" },
    ],
    [
      "prices of two years",
      ({ price, sold, i }) => ({
        fee_2024: 50 + (i % 300),
        fee_2025: (50 + (i % 300)) * (0.8 + price / 75),
        renewed: sold,
      }),
      { demand: { price: "fee_2025" }, basePrice: "fee_2024" },
    ],
    [
      "an amount named after a phone",
      ({ worth, i }) => ({ phone: 5550000 + ((i * 7) % 400), wtp_phone: worth }),
      { demand: { column: "wtp_phone" } },
    ],
    [
      "a ladder of numbered questions",
      ({ worth }) =>
        Object.fromEntries(
          [10, 20, 30].map((price, at) => [`${at + 4}. Buy at $${price}?`, worth >= price ? "Yes" : "No"]),
        ),
      { demand: { kind: "predicted", prefix: "Buy at " } },
    ],
    [
      "how sure a yes is",
      ({ price, sold, pick }) => ({ bid: price, wtp: sold, certainty: sold ? pick(1, 2, 3, 4, 5) : "" }),
      { demand: { kind: "fit", price: "bid", outcome: "wtp" } },
    ],
    [
      "a total that grows with the price",
      ({ price, sold, i }) => ({ price, bought: sold, total_charges: price * (20 + (i % 19)) }),
      { demand: { features: [] } },
    ],
    [
      "demand at multiples of last year's price",
      ({ worth, i }) => ({
        last_price: 200 + (i % 90),
        unit_cost: 90 + (i % 40),
        "demand_0.9": worth / 40,
        "demand_1.1": worth / 50,
      }),
      { demand: { kind: "predicted" }, basePrice: "last_price", costFormula: "unit_cost" },
    ],
    [
      "a sampling weight",
      ({ worth, i }) => ({ wtp: worth, sample_weight: 100 + (i % 70) }),
      { weight: "sample_weight", surveyWeight: true },
    ],
    [
      "a discount",
      ({ price, sold }) => ({ discount: `${30 - price}%`, bought: sold }),
      { demand: { kind: "fit", price: "discount", discount: true }, basePrice: "1" },
    ],
    [
      "a discount off a list price",
      ({ price, sold, pick }) => ({ list_price: pick(50, 80, 200), discount_pct: 30 - price, converted: sold }),
      { demand: { kind: "fit", price: "discount_pct", discount: true, features: [] }, basePrice: "list_price" },
    ],
  ])("%s", async (_, columns, expected) => {
    const rows = people(columns);
    const { scenario, questions } = await inspected(rows);
    expect(questions).toEqual([]);
    expect(scenario).toMatchObject({ groups: [{ column: "gender" }], ...expected });
    expect((await querying(rows)("setup", scenario)).unconstrained.revenue).toBeGreaterThan(0);
  });
});

describe("a doubt is asked about, with the likeliest choice first", () => {
  it.each([
    ["two prices", ({ price, i }) => ({ apr: price, fee: 100 + (i % 40) }), { price: ["apr", "fee"] }],
    [
      "a price of any name",
      ({ price, sold, i }) => ({ tenure: i % 17, Cotisation: price, churned: 1 - sold }),
      { price: ["Cotisation", "tenure"] },
    ],
    [
      "a cost beside a curve",
      ({ worth, i }) => ({ a: 1, c: worth, cost: 1 + (i % 9) / 4 }),
      { cost: ["(none)", "cost"] },
    ],
    ["two groups", ({ worth, pick }) => ({ race: pick("a", "b", "c"), wtp: worth }), { group: ["gender", "race"] }],
    ["1 for yes", ({ price, sold }) => ({ price, buy: 2 - sold }), { bought: ["1", "2"] }],
    ["2 for yes", ({ price, sold }) => ({ price, buy: 1 + sold }), { bought: ["2", "1"] }],
    [
      "a scale",
      ({ price, sold, pick }) => ({ price, intent: sold ? pick(4, 5) : pick(1, 2, 3) }),
      { bought: ["4 or 5", "5", "3 or 4 or 5"] },
    ],
    [
      "a scale that runs down",
      ({ price, sold, pick }) => ({ price, intent: sold ? pick(1, 2) : pick(3, 4, 5) }),
      { bought: ["1 or 2", "1", "1 or 2 or 3"] },
    ],
    [
      "an outcome of any name",
      ({ price, sold, pick }) => ({ price, married: pick(0, 1), z: sold }),
      { outcome: ["z", "(none)"] },
    ],
    ["cups of coffee", ({ i }) => ({ cups: i % 15 }), { shape: ["valuation", "charged", "formula"] }],
    [
      "round sums that differ tenfold",
      ({ pick }) => ({ price: pick(1, 2, 2.5, 5, 10, 20, 50) }),
      { shape: ["valuation", "charged", "formula"] },
    ],
    [
      "expensive and too expensive",
      ({ worth }) => ({ bargain: worth - 3, expensive: worth, too_expensive: worth + 5 }),
      { valuation: ["too_expensive", "expensive", "bargain"] },
    ],
    [
      "a rating as the only group",
      ({ worth, i }) => ({ gender: undefined, wtp: worth, mood: 1 + (i % 5), tenure: i % 37 }),
      { group: ["mood", "tenure"] },
    ],
  ])("%s", async (_, columns, expected) => expect(asked(await inspected(people(columns)))).toEqual(expected));

  it("and a reply settles it", async () => {
    const rows = people(({ price, i }) => ({ apr: price, fee: 100 + (i % 40) }));
    expect(await inspected(rows, { price: "FEE" })).toMatchObject({
      scenario: { demand: { price: "fee" } },
      questions: [],
    });
    await expect(inspected(rows, { price: "rate" })).rejects.toThrow(/“rate” is no answer.*“apr”, “fee” and “gender”/);
  });

  it("such as which product, in an export of orders", async () => {
    const rows = people(({ i, pick }) => ({
      item: i % 3 ? "Mug" : "Coat",
      price: i % 3 ? pick(11, 12) : 90,
      quantity: pick(1, 2, 3),
    }));
    expect(asked(await inspected(rows))).toEqual({ product: ["Mug", "Coat", "(none)"] });
    expect(await inspected(rows, { product: "Mug" })).toMatchObject({
      scenario: { keep: ["item=Mug"], demand: { kind: "charged" } },
      notes: [expect.stringContaining("purchases only")],
    });
  });
});

describe("where no name is known, the values speak, and one reply is enough", () => {
  it.each([
    [
      "a trial of prices",
      ({ price, sold, i, pick }) => ({ k1: 18 + (i % 50), k2: price, k3: pick("ano", "ne"), k4: sold ? "ano" : "ne" }),
      ["shape", "fit", /“k2” \(.*\) and “k4” \(.*\) · “ano” means bought/],
      { price: "k2", outcome: "k4", bought: ["ano"] },
    ],
    [
      "an outcome in unknown words",
      ({ price, sold, pick }) => ({ price, k3: pick("a", "b"), k4: sold ? "kabul" : "ret" }),
      ["outcome", "k4", /“kabul” means bought/],
      { kind: "fit", bought: ["kabul"] },
    ],
    [
      "a ladder",
      ({ worth }) => Object.fromEntries([9, 19, 29].map((price) => [`k_${price}`, worth >= price ? "yes" : "no"])),
      ["shape", "predicted", /k_9 · k_19 · k_29/],
      { kind: "predicted", prefix: "k_" },
    ],
    [
      "brackets of any name, beside those of income",
      ({ worth, pick }) => ({
        income: pick("$0-$900", "$900+"),
        q7: ["under 10 €", "10-20 €", "20-30 €", "30 €+"][Math.floor(worth / 10)],
      }),
      ["shape", "valuation", /q7/],
      { column: "q7" },
    ],
    [
      "brackets of money beside those of time",
      ({ pick }) => ({
        "How much time do you spend?": pick("Below 30 minutes", "30 to 60 minutes"),
        "What you spend": pick("Less than RM20", "RM20 - RM40"),
      }),
      ["shape", "valuation", /What you spend/],
      { column: "What you spend" },
    ],
  ])("%s", async (_, columns, [role, value, detail], demand) => {
    const rows = people(columns);
    const [question] = (await inspected(rows)).questions;
    expect([question.role, question.choices[0]]).toMatchObject([
      role,
      { value, detail: expect.stringMatching(detail) },
    ]);
    expect(await inspected(rows, { [role]: value })).toMatchObject({ scenario: { demand }, questions: [] });
  });

  it("but a shape that no column could have is not offered", async () =>
    expect(await inspected(people(({ i }) => ({ age: 18 + (i % 50) })))).toMatchObject({
      questions: [],
      notes: [expect.stringContaining("No column was taken for a price")],
    }));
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

  it("is warned about where codes stand for its answers", async () => {
    const warned = async (step) => {
      const rows = exported({ Q1: "What is the most you would pay?" }, ({ worth }) => ({
        Q1: step * Math.ceil(worth / 7),
      }));
      return codesOf(await setUp(rows)).includes("suspect-code");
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

describe("a proposal", () => {
  it("takes the amount that follows a yes for the valuation, and says who is missing", async () =>
    expect(
      await inspected(
        people(({ worth }) => ({ "Willing to pay?": worth > 12 ? "Yes" : "No", "If so": worth > 12 ? worth : "" })),
      ),
    ).toMatchObject({
      scenario: { demand: { column: "If so" } },
      questions: [],
      notes: [expect.stringContaining("said no in “Willing to pay?”")],
    }));

  it("says which label means bought, where a yes means that the customer left", async () =>
    expect((await inspected(people(({ price, sold }) => ({ price, lapsed: 1 - sold })))).summary).toContain(
      "“lapsed” says whether they bought (“0” counts as a purchase)",
    ));

  it("passes over ids, dates, a second protected column and what gives the outcome away", async () => {
    const rows = people(({ i, price, sold, worth, pick }) => ({
      gender: pick("F", "Female", "Male"),
      CustomerNo: 7000 + ((i * 7) % 400),
      visit: 20240101 + (i % 28),
      signed: `2024-03-0${1 + (i % 9)}`,
      religion: pick("a", "b"),
      age: worth + 20 + (i % 29),
      premium: price,
      lapsed: 1 - sold,
      billed: sold * price,
    }));
    expect((await inspected(rows, { group: "gender" })).scenario).toMatchObject({
      groups: [{ column: "gender", rename: [["F", "Female"]] }],
      demand: { model: "logistic", price: "premium", outcome: "lapsed", features: ["age"] },
    });
  });

  it("takes neither price times quantity for a feature, nor a body for a weight", async () => {
    const rows = people(({ price, i }) => {
      const quantity = 5 + (i % 4) - Math.floor(price / 8);
      return { unit_price: price, quantity, total: price * quantity, weight: 60.5 + (i % 29) };
    });
    const { scenario } = await inspected(rows);
    expect([scenario.demand.features, scenario.weight]).toEqual([["weight"], undefined]);
  });

  it("lists a column of numbers that holds some text", async () => {
    const { columns, scenario } = await inspected(
      people(({ i, price }) => ({ interest_rate: i % 6 ? price : "Exempt" })),
    );
    expect([columns[1].numeric, scenario.demand.price]).toEqual([true, "interest_rate"]);
  });

  it("offers past offers that work, even for a file of bids", async () => {
    const rows = people(({ price, sold, worth }) => {
      const bid2 = sold ? price * 2 : price / 2;
      return { bid1: price, bid2, R1: sold, R2: Number(worth >= bid2) };
    });
    const { scenario, mappings } = await inspected(rows);
    expect(mappings.fit.demand).toMatchObject({ price: "bid1", outcome: "R1", features: [] });
    expect((await querying(rows)("setup", { ...scenario, ...mappings.fit })).fit.terms[1].estimate).toBeLessThan(0);
  });

  it("is the audit, with the reason, where demand cannot be fitted", async () =>
    expect(await inspected(people(({ price, sold }) => ({ price, bought: 1 - sold })))).toMatchObject({
      scenario: { demand: { kind: "charged", outcome: "bought" } },
      notes: [expect.stringContaining("rises with price")],
    }));

  it("sees every group in rows that cycle through them, as do the dots", async () => {
    const rows = range(60_000).map((i) => ({ group: "ABCDEFGHIJKL"[i % 12], a: 1 + (i % 7), c: 3 + (i % 13) / 5 }));
    const { scenario, query } = withFile(rows, { delta: 1 });
    expect((await query("inspect", scenario)).scenario.groups).toEqual([{ column: "group" }]);
    expect(new Set((await query("dots", { scenario })).dots.map(({ group }) => group)).size).toBe(12);
  });
});
