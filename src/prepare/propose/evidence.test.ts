import { range } from "d3-array";
import { describe, expect, it } from "vitest";
import { querying } from "../../engine/engine.fixtures.ts";
import { seeded } from "../../support/random.ts";

const source = { kind: "file", name: "customers.csv" };
const inspected = (rows, replies = {}) => querying(rows)("inspect", { source, seed: 1, replies });

/** Simulated people, each with a valuation, a random price from 10 to 30, and whether that sold. */
function people(columns, size = 300) {
  const chance = seeded(11, 0);
  const pick = (...values) => values[Math.floor(chance() * values.length)];
  return range(size).map((i) => {
    const [worth, price] = [5 + Math.floor(chance() * 30), pick(10, 15, 20, 25, 30)];
    return { sex: pick("f", "m"), ...columns({ i, worth, price, sold: Number(worth >= price), pick, chance }) };
  });
}

const renewal = ({ price, sold, i }) => {
  const last = 200 + ((i * 37) % 500);
  return { years: i % 9, old_fee: last, fee: Math.round(last * (80 + price * 1.5)) / 100, renewed: sold };
};

describe("the values settle a role with no question", () => {
  it.each([
    [
      "a level beside its mean and a flag is no pair of bids",
      ({ price, sold, pick, i }) => ({
        level1: 11 + (i % 6),
        level2: 13.4,
        flag1: Number(i % 6 > 2),
        flag2: pick(0, 1),
        price,
        sold,
      }),
      { demand: { kind: "fit", price: "price", outcome: "sold" } },
    ],
    [
      "scores that end in digits are no ladder",
      ({ price, sold, chance }) => ({ price, sold, pred_risk5: chance(), pred_risk10: chance() }),
      { demand: { kind: "fit" } },
    ],
    [
      "labels that end in digits are no brackets",
      ({ i }) => ({ premium: 100 + (i % 71), offer_type: `Offer${1 + (i % 4)}` }),
      { demand: { kind: "charged", price: "premium" } },
    ],
    [
      "bids with many levels",
      ({ worth, i }) => {
        const first = 5 + (i % 60) / 2;
        const second = first * (worth >= first ? 1.5 : 0.5);
        return { ask_a: first, yes_a: Number(worth >= first), ask_b: second, yes_b: Number(worth >= second) };
      },
      { demand: { column: "ask_a", bids: { followUps: ["ask_b"], answers: ["yes_a", "yes_b"] } } },
    ],
    [
      "the sum of several fees",
      ({ worth, price, i }) => ({
        fee_a: worth,
        fee_b: price,
        fee_c: 9 + (i % 13),
        overall: worth + price + 9 + (i % 13),
      }),
      { demand: { price: "overall" } },
    ],
    [
      "a fare that is most of its total",
      ({ worth, i }) => ({ fare: 50 + worth, tip: i % 7, overall: 50 + worth + (i % 7) }),
      { demand: { price: "fare" } },
    ],
    [
      "a premium for some months of a year",
      ({ worth, pick }) => {
        const months = pick(2, 5, 9, 12, 12);
        return { months, premium: months * (60 + worth) };
      },
      { demand: { per: "months" } },
    ],
    [
      "a loan's rate, and not what was paid on it",
      ({ worth, i }) => ({ paid_principal: 100 * worth + i, paid_interest: 7 * i, interest_rate: 5 + (i % 37) / 4 }),
      { demand: { price: "interest_rate" } },
    ],
    [
      "a minority's share, beside an area's name",
      ({ i, chance }) => ({
        sex: undefined,
        group: `Area ${i % 4}`,
        pct_latino: 100 * chance(),
        premium: 900 + (i % 83),
      }),
      { groups: [{ column: "pct_latino", cuts: [expect.any(Number), expect.any(Number)] }] },
    ],
    [
      "a code, which becomes a label",
      ({ price, sold, i }) => ({ price, sold, store_code: 101 + (i % 4) }),
      { source: { reading: { types: [["store_code", "label"]] } } },
    ],
    [
      "a test's arm is no feature",
      ({ price, sold, i }) => ({ arm: "qxbzk"[price / 5 - 2], price, sold, years: i % 9 }),
      { demand: { features: ["years"] } },
    ],
    ...Object.entries({
      difference: ({ fee, old_fee }) => (fee - old_fee).toFixed(2),
      percentage: ({ fee, old_fee }) => Math.round(100 * (1 - fee / old_fee)),
      flag: ({ fee, old_fee }) => Number(fee > old_fee),
    }).map(([kind, of]) => [
      `a change in price is no feature, as a ${kind}`,
      (one) => ({ ...renewal(one), [kind === "flag" ? "went_up" : "k"]: of(renewal(one)) }),
      { demand: { kind: "fit", price: "fee", features: ["years"] }, basePrice: "old_fee" },
    ]),
  ])("%s", async (_, columns, expected) =>
    expect(await inspected(people(columns))).toMatchObject({ scenario: expected, questions: [] }),
  );
});

describe("where the values only hint, the first choice of a question is right", () => {
  const summed = range(20).map((i) => {
    const [price, m] = [10 + 5 * (i % 5), 200 + ((i * 53) % 90)];
    return { sex: "fm"[i % 2], price, m, orders: Math.round((m * (35 - price - (i % 3))) / 30) };
  });
  it.each([
    ["sales out of offers", summed, "trials", { outcome: "orders", trials: "m", model: "logistic" }],
    [
      "a trial beside brackets of income",
      people(({ price, sold, pick }) => ({
        v1: sold ? "For" : "Against",
        v2: `$${price}`,
        hh: pick("Under $9000", "$9000-$40000"),
      })),
      "shape",
      { price: "v2", outcome: "v1", bought: ["For"] },
    ],
    [
      "a discount that mixes 10 and 10%",
      people(({ price, sold, i }) => ({ discount: `${30 - price}${i % 2 ? "%" : ""}`, sold })),
      "discountIn",
      { discountIn: "percent" },
    ],
    [
      "a denial of something unknown",
      people(({ price, sold }) => ({ price, not_smitten: 1 - sold })),
      "outcome",
      { bought: ["0"] },
    ],
  ])("%s", async (_, rows, role, demand) =>
    expect(await inspected(rows)).toMatchObject({ scenario: { demand }, questions: [{ role }] }),
  );

  it("and each column is shown with its values, and any other may be named", async () => {
    const rows = people(({ price, i }) => ({ apr: price, fee: 100 + (i % 40), k: 3 + (i % 50) }));
    const [{ choices, anyColumn }] = (await inspected(rows)).questions;
    expect([anyColumn, choices[0].detail.split(", ").length]).toEqual([true, 4]);
    expect(await inspected(rows, { price: "k" })).toMatchObject({
      scenario: { demand: { price: "k" } },
      questions: [],
    });
  });
});

it("of many columns of noise, hardly any becomes a feature", async () => {
  const noise = (chance) =>
    Object.fromEntries([..."abcdefghijklmnopqrstuvwx"].map((letter) => [`k${letter}`, chance()]));
  const rows = people(({ price, sold, worth, chance }) => ({
    price,
    sold,
    keen: worth + 30 * chance(),
    ...noise(chance),
  }));
  expect((await inspected(rows)).scenario.demand.features).toEqual(["keen"]);
});
