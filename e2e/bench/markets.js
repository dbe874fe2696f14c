// Simulated price experiments whose true demand is known, in shapes that one straight line does and does not fit.
import { range } from "d3-array";
import { randomNormal } from "d3-random";
import { seeded } from "../../dist/lib/support/random.js";

export const PRICES = range(60, 161, 10);
export const COST = 40;

const logistic = (odds) => 1 / (1 + Math.exp(-odds));
export const worth = ({ age, tenure, channel, group }) =>
  100 + 0.6 * (age - 45) + 2.5 * (tenure - 4) + { online: -8, phone: 0, broker: 8 }[channel] - 4 * (group === "A");
const kinked = (who, price) => 0.9 + (worth(who) - 100) / 25 - (price - 100) / 100 - Math.max(price - 100, 0) / 9;
/** The normal distribution function to within 0.0002. */
const normalShare = (z) => logistic(1.5976 * z + 0.070566 * z ** 3);

/** The chance that a customer buys at a price. */
export const STRAIGHT = {
  "straight lines": (who, price) => logistic((worth(who) - price) / 18),
  "nobody differs": (_, price) => logistic((100 - price) / 18),
};
export const BENT = {
  "a hump in age": ({ age }, price) => logistic((72 + 45 * Math.exp(-(((age - 48) / 13) ** 2)) - price) / 18),
  "a U in age": ({ age }, price) => logistic((80 + Math.min(70, (age - 45) ** 2 / 12) - price) / 18),
  "steps in age": (who, price) => logistic((worth(who) + 25 * (who.age < 27) - 30 * (who.age >= 60) - price) / 18),
  "a slope for each channel": (who, price) =>
    logistic((worth(who) - 95) / 30 - (price - 90) / { online: 9, phone: 22, broker: 45 }[who.channel]),
  "a slope for each group": (who, price) =>
    logistic((worth(who) - 95) / 30 - (price - 90) / (who.group === "A" ? 12 : 36)),
  "a slope that goes with age": (who, price) => logistic((worth(who) - 95) / 30 - (price - 80) / (who.age ** 1.5 / 14)),
  "a kink at 100": (who, price) => logistic(kinked(who, price)),
  "a kink online only": (who, price) =>
    logistic(who.channel === "online" ? kinked(who, price) : (worth(who) + 10 - price) / 30),
  "no reaction up to 110": (who, price) => logistic((worth(who) - 95) / 25 - Math.max(price - 110, 0) / 10),
  "a cliff at 100": (who, price) => logistic((worth(who) + 15 - price) / 35 - 1.2 * (price >= 100)),
  "a heavy tail": (who, price) => logistic(-2.4 * Math.log(price / (62 * Math.exp((worth(who) - 100) / 45)))),
  "a heavy tail for each group": (who, price) =>
    logistic(-(who.group === "A" ? 4.5 : 2.2) * Math.log(price / (0.85 * worth(who)))),
  "age matters in each group's own way": ({ age, group }, price) =>
    logistic((100 + (group === "A" ? -0.9 : 0.9) * (age - 45) - price) / 18),
  "one group is keener through brokers": (who, price) =>
    logistic((worth(who) + 35 * (who.group === "A" && who.channel === "broker") - price) / 18),
  "a loyal 12%": (who, price) => 0.12 + 0.88 * logistic((worth(who) - 5 - price) / 12),
  "two hidden kinds of customer": (who, price) =>
    0.7 * logistic((worth(who) - 20 - price) / 10) + 0.3 * logistic((worth(who) + 50 - price) / 15),
  "a square root of price": (who, price) => logistic(0.6 * (Math.sqrt(worth(who) - 25) - Math.sqrt(price))),
  "a probit": (who, price) => normalShare((worth(who) - price) / 25),
  "a ceiling of 60%": (who, price) => 0.6 * logistic((worth(who) + 10 - price) / 12),
};

export const FEATURES = ["age", "channel", "tenure", "visits"];

/** Customers with five columns, of which `visits` never matters, each offered one price at random. */
export function offersIn(buys, size, seed) {
  const chance = seeded(seed, 24);
  const normal = randomNormal.source(chance)();
  const pick = (values) => values[Math.floor(chance() * values.length)];
  return range(size).map(() => {
    const first = chance() < 0.45;
    const who = {
      group: first ? "A" : "B",
      age: Math.min(85, Math.max(18, Math.round((first ? 42 : 47) + 14 * normal()))),
      channel: pick(["online", "phone", "broker", first ? "online" : "phone"]),
      tenure: Math.floor(9 * chance()),
      visits: Math.floor(30 * chance()),
    };
    const price = pick(PRICES);
    return { ...who, price, y: Number(chance() < buys(who, price)) };
  });
}
