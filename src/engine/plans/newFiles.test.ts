import { range } from "d3-array";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { styled, workbook } from "../../table/read/files.fixtures.ts";
import { applyPlan, createPricer } from "./index.ts";
import { bytesOf } from "./plans.fixtures.ts";
import { NEW, PERSONAL, renewalsPlan, TABLE } from "./renewals.fixtures.ts";
import { pricedSentence } from "./report.ts";
import { ROWS, storedPlans } from "./stored.fixtures.ts";

const changed = (change) => NEW.map((row, at) => ({ ...row, ...change(row, at) }));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const pricesIn = ({ rows, priceOf }) => range(rows).map((row) => priceOf(row));
const textOf = async (applied) => new TextDecoder().decode(Buffer.concat((await applied.file()).chunks));
const sheetOf = (rows, formats) => workbook({ new: [Object.keys(rows[0]), ...rows.map(Object.values)] }, { formats });

describe.each([
  ["personalised prices", PERSONAL],
  ["a rate table", TABLE],
])("under %s", async (_, settings) => {
  const plan = await renewalsPlan({ ...settings, roundTo: 0.01 });
  const apply = (rows, options) => applyPlan(plan, rows.buffer ? rows : bytesOf(rows), options);
  const plain = await apply(NEW);
  const prices = pricesIn(plain);

  test("like customers all get a price, with no warning", () => {
    expect(prices).not.toContain(null);
    expect(new Set(prices.map((price, at) => (price / NEW[at].last_premium).toFixed(2))).size).toBeGreaterThan(1);
    expect(plain.warnings).toEqual([]);
  });

  test("the price file has whole cents, in the input's decimal mark", async () => {
    const inCents = prices.map((price) => price.toFixed(2));
    const written = async (applied) =>
      Papa.parse(await textOf(applied), { header: true, skipEmptyLines: true }).data.map((row) => row.fair_price);
    expect(inCents.map(Number)).toEqual(prices);
    expect(await written(plain)).toEqual(inCents);
    const german = changed((row) => ({ last_premium: `${row.last_premium}`.replace(".", ",") }));
    const applied = await apply(new TextEncoder().encode(Papa.unparse(german, { delimiter: ";" })));
    expect(await written(applied)).toEqual(inCents.map((text) => text.replace(".", ",")));
  });

  test("amounts in another currency get no price, and all others get theirs", async () => {
    const signed = (signOf) => changed((row, at) => ({ last_premium: `${signOf(at)}${row.last_premium}` }));
    await expect(apply(signed(() => "£"))).rejects.toThrow("“last_premium” is in £, and the plan is in €");
    const shown = changed((row) => ({ last_premium: styled(row.last_premium) }));
    await expect(apply(sheetOf(shown, ['"£"0.00']))).rejects.toThrow("is in £");
    for (const sign of ["€", "EUR "]) expect(pricesIn(await apply(signed(() => sign)))).toEqual(prices);
    const mostlyPounds = await apply(signed((at) => (at < 10 ? "€" : at < 20 ? "" : "£")));
    expect(pricesIn(mostlyPounds)).toEqual(prices.map((price, at) => (at < 20 ? price : null)));
    const named = await apply(changed((_, at) => ({ currency: at < 10 ? "GBP" : "EUR" })));
    expect(named.warnings.map(({ facts }) => facts)).toEqual([{ column: "currency", file: "£", plan: "€" }]);
  });

  test("a number far outside its range, or in another form, gets a reason and no price", async () => {
    const ages = [999, -1, "45%", 95];
    const applied = await apply(changed((row, at) => ({ age: ages[at] ?? row.age })));
    expect(pricesIn(applied).slice(0, 4)).toEqual([null, null, null, expect.any(Number)]);
    expect(pricesIn(applied).slice(4)).toEqual(prices.slice(4));
    expect(applied.leftOut).toEqual([
      { reason: "“age” is outside the plan's range of 0 to 140", count: 2, lines: [2, 3] },
      { reason: "“age” is a percentage, and the plan's numbers are not", count: 1, lines: [4] },
    ]);
    expect(applied.warnings[0].finding).toMatch(/^3 of 200 rows are left out/);
    expect(createPricer(plan)({ ...NEW[0], age: 999 }, 1)).toEqual({ price: null, reason: applied.leftOut[0].reason });
  });

  test.each([
    [1, 0],
    ["TRUE", "FALSE"],
    ["WAHR", "FALSCH"],
    ["t", "f"],
  ])("%s and %s stand for yes and no", async (yes, no) => {
    expect(pricesIn(await apply(changed(({ member }) => ({ member: member === "yes" ? yes : no }))))).toEqual(prices);
  });

  test("a column is found however its words are parted, or by the name that is given", async () => {
    const renamed = (name) => NEW.map(({ last_premium, ...row }) => ({ ...row, [name]: last_premium }));
    const spaced = await apply(renamed("Last Premium"));
    expect(pricesIn(spaced)).toEqual(prices);
    expect(spaced.warnings.map(({ finding }) => finding)).toEqual([
      "“Last Premium” was taken for the plan's “last_premium”.",
    ]);
    await expect(apply(renamed("Beitrag"))).rejects.toMatchObject({ facts: { absent: ["last_premium"] } });
    const both = renamed("Beitrag").map((row) => ({ ...row, last_premium: 400 }));
    const mapped = await apply(both, { columns: { last_premium: "Beitrag" } });
    expect(pricesIn(mapped)).toEqual(prices);
    expect(await textOf(mapped)).toMatch(/^customer_id,gender,age,member,region,Beitrag,last_premium,fair_price,/);
    await expect(apply(NEW, { columns: { height: "age" } })).rejects.toThrow("The plan reads no column named “height”");
    expect(createPricer(plan)(renamed("lastPremium")[0], NEW[0].customer_id).price).toBe(prices[0]);
  });

  test("ids that a spreadsheet made alike are pointed out", async () => {
    const { warnings } = await apply(changed(() => ({ customer_id: "4.00123E+15" })));
    const { facts, remedy } = warnings.find(({ code }) => code === "repeated-ids");
    expect(facts).toEqual({ column: "customer_id", id: "4.00123E+15", rows: 200, shortened: true });
    expect(remedy).toMatch(/as text/);
  });

  test("the pricer gives a missing key the reason that it gives an undefined value", () => {
    const [quote, { age, ...without }] = [createPricer(plan), NEW[0]];
    const reason = "“age” is missing";
    expect([without, { ...without, age: undefined }].map((row) => quote(row, 1))).toEqual(
      Array(2).fill({ price: null, reason }),
    );
    expect(quote({ ...without, age }, NEW[0].customer_id).price).toBe(prices[0]);
    expect(quote({}, 1).price).toBeNull();
  });
});

test("a customer draws one price however their id is shown", async () => {
  const plan = await renewalsPlan(TABLE);
  const ids = NEW.map((_, at) => 1000 * (at + 1) + (at % 2));
  const withIds = (write) => changed((_, at) => ({ customer_id: write(ids[at]) }));
  const plain = await applyPlan(plan, bytesOf(withIds(String)));
  expect(plain.lotteries).toBeGreaterThan(20);
  const german = withIds((id) => id.toLocaleString("de")).map((row) => ({
    ...row,
    last_premium: `${row.last_premium}`.replace(".", ","),
  }));
  for (const file of [
    sheetOf(withIds(styled), ["#,##0"]),
    sheetOf(withIds(styled), ['"C-"0000000']),
    new TextEncoder().encode(Papa.unparse(german, { delimiter: ";" })),
    ...[(id) => id.toLocaleString("en"), (id) => id.toFixed(2), (id) => `00${id}`].map((form) =>
      bytesOf(withIds(form)),
    ),
  ])
    expect(pricesIn(await applyPlan(plan, file))).toEqual(pricesIn(plain));
  expect(pricesIn(await applyPlan(plan, bytesOf(withIds((id) => id + 2))))).not.toEqual(pricesIn(plain));
});

test("$500 in one file and 500 in the other is one label, and no drift", async () => {
  const excess = (at) => [250, 500, 1000][at % 3];
  const settings = { ...TABLE, currency: "$", priceBy: [{ column: "excess" }] };
  const withExcess = (write) => (rows) => rows.map((row, at) => ({ ...row, excess: write(excess(at)) }));
  const inDollars = (rows) =>
    rows.map((row) => ({
      ...row,
      ...Object.fromEntries(["last_premium", "premium"].map((name) => [name, row[name].replace("€", "$")])),
    }));
  const [signed, bare] = [withExcess((amount) => `$${amount.toLocaleString("en")}`), withExcess(Number)];
  for (const write of [(rows) => bytesOf(signed(rows)), (rows) => sheetOf(withExcess(styled)(rows), ['"$"#,##0'])]) {
    const plan = await renewalsPlan(settings, (rows) => write(inDollars(rows)));
    for (const rows of [signed(NEW), bare(NEW)]) {
      const applied = await applyPlan(plan, bytesOf(rows));
      expect([applied.priced, codesOf(applied)]).toEqual([200, []]);
      expect(applied.drift.find(({ column }) => column === "excess").distance).toBeLessThan(0.01);
    }
    await expect(applyPlan(plan, bytesOf(withExcess((amount) => `£${amount}`)(NEW)))).rejects.toThrow("never seen");
  }
});

test("a plan made from 1 and 0 takes yes and no, also if it is of format 1", async () => {
  const ones = (rows) => rows.map((row) => ({ ...row, member: Number(row.member === "yes") }));
  const { ids, numbers, ...plan } = await renewalsPlan(PERSONAL, (rows) => bytesOf(ones(rows)));
  for (const given of [
    { ...plan, ids, numbers },
    { ...plan, version: 1 },
  ])
    expect(pricesIn(await applyPlan(given, bytesOf(NEW)))).toEqual(
      pricesIn(await applyPlan(given, bytesOf(ones(NEW)))),
    );
});

test("a plan of format 1 gives no price in another currency", () => {
  const { plan, prices } = storedPlans(1).find((stored) => stored.plan.currency === "€");
  const [quote, [row]] = [createPricer(plan), ROWS];
  expect(quote({ ...row, base: `€${row.base}` }, row.id).price).toBe(prices[0]);
  expect(quote({ ...row, base: `£${row.base}` }, row.id).reason).toBe("“base” is in £, and the plan is in €");
});

test("a plan from a file that writes 1055 as 1.055 reads it so where nothing else can tell", async () => {
  const inThousands = (rows) =>
    rows.map((row) => ({ ...row, last_premium: Math.round(3 * `${row.last_premium}`.replace("€", "")) }));
  const german = (rows) =>
    inThousands(rows).map((row) => ({ ...row, last_premium: row.last_premium.toLocaleString("de") }));
  const changes = { ...TABLE, demand: { kind: "formula", model: "linear", a: "1", c: "2*last_premium + 10*age" } };
  const plan = await renewalsPlan(changes, (rows) => bytesOf(german(rows)));
  const large = NEW.filter(({ last_premium }) => last_premium > 340);
  const prices = pricesIn(await applyPlan(plan, bytesOf(inThousands(large))));
  expect(Math.min(...prices)).toBeGreaterThan(900);
  const applied = await applyPlan(plan, bytesOf(german(large)));
  expect([pricesIn(applied), codesOf(applied).includes("reading-assumed")]).toEqual([prices, false]);
  const [quote, [first]] = [createPricer(plan), german(large)];
  expect(quote(first, first.customer_id).price).toBe(prices[0]);
  expect(quote({ ...first, last_premium: 1.055 }, 1).price).toBeLessThan(2);
  expect((await applyPlan(plan, bytesOf([first]), { reading: { decimal: "." } })).priceOf(0)).toBeLessThan(3);
});

test("apply says why it gives no profit for a table's file that lacks a fitted feature", async () => {
  const plan = await renewalsPlan({ ...TABLE, priceBy: [{ column: "member" }] });
  const report = await applyPlan(
    plan,
    bytesOf(
      NEW.map(({ customer_id, gender, member, last_premium }) => ({ customer_id, gender, member, last_premium })),
    ),
  );
  expect(report).toMatchObject({ priced: 200, profit: undefined, profitNeeds: ["age"] });
  expect(pricedSentence(plan, report)).toContain("was not worked out, because the file has no “age”.");
});
