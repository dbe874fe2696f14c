import { range, sum } from "d3-array";
import { randomNormal } from "d3-random";
import { seeded } from "../support/random.ts";
import type { SampleName, Source } from "./schema.ts";

// Every sample but the vouchers is simulated. Links name them, so what they generate is part of the scenario format.

type Row = Record<string, string | number>;

interface Dice {
  chance(): number;
  normal(): number;
  /** A whole number from `low` to `high`. */
  whole(low: number, high: number): number;
}

function simulate(stream: number, size: number, row: (index: number, dice: Dice) => Row): string {
  const chance = seeded(2023, stream);
  const normal = randomNormal.source(chance)();
  const whole = (low: number, high: number): number => low + Math.floor(chance() * (high - low + 1));
  return csvOf(Array.from({ length: size }, (_, index) => row(index, { chance, normal, whole })));
}

const csvOf = (rows: Row[]): string =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join(",")}\n`).join("");

/**
 * Households that used a voucher for malaria drugs and those offered one, by its price in Kenyan shillings and by
 * whether the head of the household can read and write. Counted from the public data of Cohen, Dupas and Schaner,
 * "Price Subsidies, Diagnostic Tests, and Targeting of Malaria Treatment", American Economic Review 2015, with their
 * diagnostic-test arms pooled.
 */
const VOUCHERS: Record<string, Record<number, [used: number, offered: number]>> = {
  "non-literate households": { 40: [95, 268], 60: [113, 348], 100: [102, 370], 500: [3, 76] },
  "literate households": { 40: [222, 453], 60: [284, 595], 100: [235, 569], 500: [5, 103] },
};

/** One of the insurer's customers, and whether they renew at a multiple of last year's premium. */
function policyholder(
  id: number,
  dice: Dice,
): { policy: Row & { last_premium: number }; renews(multiple: number): string } {
  const [female, years, claimed] = [dice.chance() < 0.45, dice.whole(1, 12), dice.chance() < 0.25];
  const city = dice.chance() < (female ? 0.6 : 0.4);
  const last = Math.round(420 * (claimed ? 1.4 : 1) * (city ? 1.2 : 1) * Math.exp(0.25 * dice.normal()));
  const cost = Math.round(last * ((claimed ? 0.78 : 0.68) + 0.04 * dice.normal()));
  const loyalty = 0.7 + 0.09 * years + (female ? 0.7 : 0) + (city ? 0.3 : 0);
  return {
    policy: {
      policy_id: id,
      gender: female ? "women" : "men",
      region: city ? "city" : "country",
      record: claimed ? "claimed" : "no claims",
      years_insured: years,
      last_premium: last,
      expected_cost: cost,
    },
    renews: (multiple) => (dice.chance() < 1 / (1 + Math.exp(10 * (multiple - 1) - loyalty)) ? "yes" : "no"),
  };
}

/** The insurer's next renewals, each at the price that `priceOf` gives, if any. `withPremium` adds what they paid until then. */
export const laterRenewals = (priceOf: (policy: Row) => number | null, withPremium: boolean): string =>
  simulate(8, 12_000, (index, dice) => {
    const { policy, renews } = policyholder(60001 + index, dice);
    const customer = { ...policy, ...(withPremium && { premium: policy.last_premium }) };
    const price = priceOf(customer);
    const renewed = renews((price ?? 0) / policy.last_premium);
    return { ...customer, fair_price: price ?? "", renewed: price === null ? "" : renewed };
  });

const GENERATORS: Record<SampleName, () => string> = {
  parameters: () =>
    simulate(1, 1200, (index, dice) => {
      const [female, city] = [dice.chance() < 0.5, dice.chance() < 0.6];
      const income = Math.max(12, Math.round(45 + 12 * dice.normal()));
      return {
        id: index + 1,
        gender: female ? "women" : "men",
        area: city ? "city" : "country",
        income,
        a: (1 + income / 50).toFixed(2),
        c: (1.6 + income / 30 + (female ? 0.7 : 0) + (city ? 1.1 : 0)).toFixed(3),
      };
    }),
  valuations: () =>
    simulate(2, 400, (index, dice) => {
      const [senior, visits] = [dice.chance() < 0.4, dice.whole(1, 8)];
      const worth = 22 + 2 * visits + (senior ? 9 : 0) + 5 * dice.normal();
      return {
        id: index + 1,
        age_group: senior ? "60 and over" : "under 60",
        visits,
        willingness_to_pay: worth.toFixed(2),
      };
    }),
  // The size, split and features of the paper's JD.com study. Its outcomes are not public; these are made up.
  shop: () =>
    simulate(3, 2854, (index, dice) => {
      const female = Math.floor(((index + 1) * 923) / 2854) > Math.floor((index * 923) / 2854);
      const [level, age, married] = [dice.whole(1, 4), dice.whole(18, 62), dice.chance() < 0.55];
      const [education, city, power] = [dice.whole(1, 4), dice.whole(1, 5), dice.whole(1, 5)];
      const price = 1 + dice.whole(0, 10) / 5;
      const appeal =
        2.3 + 0.2 * level + 0.006 * age + (married ? 0.15 : 0) + 0.08 * education - 0.1 * city + 0.35 * power;
      const bought = dice.chance() < 1 / (1 + Math.exp(2.4 * price - appeal - (female ? 1.7 : 0)));
      return {
        customer_id: 10001 + index,
        gender: female ? "female" : "male",
        user_level: level,
        age,
        marital_status: married ? "married" : "single",
        education,
        city_level: city,
        purchase_power: power,
        price: price.toFixed(2),
        bought: bought ? "yes" : "no",
      };
    }),
  predicted: () =>
    simulate(4, 300, (index, dice) => {
      const north = dice.chance() < 0.5;
      const [size, middle] = [1 + 2 * dice.chance(), 17 + (north ? 6 : 0) + 3 * dice.normal()];
      const row: Row = { id: index + 1, region: north ? "north" : "south" };
      for (let price = 10; price <= 28; price += 3)
        row[`demand_${price}`] = (size / (1 + Math.exp((price - middle) / 4))).toFixed(4);
      return row;
    }),
  charged: () =>
    simulate(5, 500, (index, dice) => {
      const [female, age] = [dice.chance() < 0.45, dice.whole(18, 70)];
      const price = 5 * Math.round((38 + age / 5 + (female ? 6 : 0) + 6 * dice.normal()) / 5);
      return {
        id: index + 1,
        gender: female ? "women" : "men",
        age,
        plan: dice.chance() < 0.3 ? "plus" : "basic",
        price_paid: price,
      };
    }),
  // The two groups are alike on average, and differ in spread.
  rides: () =>
    simulate(6, 1000, (index, dice) => {
      const city = index % 2 === 0;
      return {
        id: index + 1,
        riders: city ? "city riders" : "suburban riders",
        rides: dice.whole(2, 6),
        top_fare: Math.max(13, city ? 25 + 6 * dice.normal() : 23 + 2 * dice.normal()).toFixed(2),
      };
    }),
  // Each renewal was offered at a random change on last year's premium, from −10% to +20%.
  insurer: () =>
    simulate(7, 4000, (index, dice) => {
      const { policy, renews } = policyholder(50001 + index, dice);
      const multiple = 0.9 + dice.whole(0, 12) / 40;
      return { ...policy, premium: (policy.last_premium * multiple).toFixed(2), renewed: renews(multiple) };
    }),
  // Each local has a tourist twin, who is just as keen.
  twins: () =>
    csvOf(["locals", "tourists"].flatMap((group) => range(10).map((pair) => ({ group, keenness: pair + 1 })))),
  vouchers: () =>
    csvOf(
      Object.entries(VOUCHERS).map(([group, counts]) => ({
        group,
        households: sum(Object.values(counts), ([, offered]) => offered),
        ...Object.fromEntries(
          Object.entries(counts).map(([price, [used, offered]]) => [`demand_${price}`, (used / offered).toFixed(6)]),
        ),
      })),
    ),
};

export const isSimulated = (source: Source): boolean =>
  source.kind === "synthetic" || (source.kind === "sample" && source.name !== "vouchers");

export const sampleCsv = (name: SampleName): string => GENERATORS[name]();
