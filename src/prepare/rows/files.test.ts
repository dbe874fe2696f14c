import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { codesOf, messageOf, withFile } from "../../engine/engine.fixtures.ts";

const sizesOf = ({ groups }) => Object.fromEntries(groups.map(({ name, size }) => [name, size]));

describe("groups", () => {
  const rows = [
    ["F", 20],
    ["Female", 30],
    ["female ", 50],
    ["M", 29],
    ["M", 64],
  ].map(([sex, age]) => ({ sex, age, a: 1, c: 4 }));

  it("say so when a label to rename is not there", async () => {
    const found = await withFile(rows, { groups: [{ column: "sex", rename: [["W", "Female"]] }] }).solve();
    expect(messageOf(found, "setting-unused")).toContain("never holds “W”");
  });

  it("are crossed, banded, renamed and merged", async () => {
    const found = await withFile(rows, {
      groups: [
        { column: "SEX", rename: [["f", "Female"]] },
        { column: "age", cuts: [30] },
      ],
    }).solve();
    expect(sizesOf(found)).toEqual({
      "Female / 30 and over": 2,
      "Female / under 30": 1,
      "M / 30 and over": 1,
      "M / under 30": 1,
    });
    expect(found.groups[0].name).toBe("Female / under 30");
    expect(codesOf(found)).toEqual(expect.arrayContaining(["groups-merged", "small-group", "no-disparity"]));
  });
});

describe("rows that cannot be used", () => {
  const file = "group,a,c,n\nA,1,1,1\nB,1,0.5,1\n,1,1,1\nA,NA,1,1\nB,many,1,1\nA,1,-1,1\nB,1,1,0\nA,1,1,2\nB,1,1,2\n";
  const exponential = { weight: "n", demand: { kind: "formula", model: "exponential", a: "a", c: "c" } };

  it("are counted, explained and listed by line", async () => {
    const found = await withFile(file, { ...exponential, despite: ["most-rows-left-out"] }).solve();
    expect(messageOf(found, "rows-left-out")).toMatch(/^5 of 9 rows/);
    expect(Object.fromEntries(found.leftOut.map(({ reason, lines }) => [reason, lines]))).toEqual({
      "“group” is missing": [4],
      "“a” is missing": [5],
      "“a” is not a number": [6],
      "the parameter c is not above 0": [7],
      "the weight “n” is not above 0": [8],
    });
  });

  it.each([
    [{ c: "c - 5" }, /c must be above 0.*Change c/],
    [{ a: "group" }, /“group” is needed as numbers, but line 2 holds “A”/],
    [{ a: "[group=C]" }, /never holds “C”.*“A” and “B”/],
    [{ model: "logistic" }, /needs the parameter b/],
  ])("refuse the file when they are most of it: %j", (demand, message) =>
    expect(withFile(file, { demand: { ...exponential.demand, ...demand } }).solve()).rejects.toThrow(message),
  );
});

describe("the policy file", () => {
  const bytesOf = ({ chunks }) => Buffer.concat(chunks);
  const prices = { kind: "list", values: [1, 2.5] };

  it("holds every row as typed, with text that could run as a formula made inert", async () => {
    const file = 'group,a,c,=note\n=1+1,1,2,-5\n@x,1,5.0,"-2+3, ok"\n@x,,5,+1\n';
    const { engine, scenario } = withFile(file, { prices, delta: 1 });
    expect(
      Papa.parse(
        bytesOf(await engine.policyFile(scenario))
          .toString()
          .trim(),
      ).data,
    ).toEqual([
      ["group", "a", "c", "'=note", "fair_price", "fair_price_lottery", "unconstrained_price", "left_out_reason"],
      ["'=1+1", "1", "2", "-5", "1", "", "1", ""],
      ["'@x", "1", "5.0", "'-2+3, ok", "2.5", "", "2.5", ""],
      ["'@x", "", "5", "+1", "", "", "", "“a” is missing"],
    ]);
  });

  it("keeps the user's dialect, and says when rounding passes a limit", async () => {
    const { engine, scenario } = withFile("group;a;c\nÉ;1;2,0\nB;1;5,0\n", { prices, delta: 0.7 });
    const file = await engine.policyFile(scenario);
    expect(bytesOf(file).toString()).toMatch(
      /^\uFEFFgroup;a;c;fair_price.*\r\nÉ;1;2,0;1;;1;\r\nB;1;5,0;2,5;1 at 30% or 2,5 at 70%;2,5;\r\n$/,
    );
    expect(file.drawn).toMatchObject({
      revenue: 1.75,
      splitCustomers: 1,
      overLimit: [["B", "É"]],
      pairs: [{ distance: 1, limit: 0.7 }],
    });
  });

  it("draws identical customers to within one row of the optimum, and by the seed", async () => {
    const rows = Array.from({ length: 200 }, (_, i) => ({ group: "AB"[i % 2], a: 1, c: i % 2 ? 5 : 2 }));
    const { engine, scenario } = withFile(rows, { prices, delta: 0.333 });
    const [first, again, other] = [
      await engine.policyFile(scenario),
      await engine.policyFile(scenario),
      await engine.policyFile({ ...scenario, seed: 2 }),
    ];
    expect(first.drawn.groups[1].shares).toEqual([0.67, 0.33]);
    expect([again, other].map((file) => bytesOf(file).equals(bytesOf(first)))).toEqual([true, false]);
  });
});

it("a group's name cannot break out of the LP file's comments", async () => {
  const { engine, scenario } = withFile('group,a,c\n"x\nMinimize é",1,2\nB,1,5\n');
  const lines = (await engine.lpFile(scenario)).join("").split("\n");
  expect(lines.filter((line) => line.includes("Minimize"))).toEqual([expect.stringMatching(/^\\ group 2: "[ -~]+"$/)]);
});
