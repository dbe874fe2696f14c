import { expect, it } from "vitest";
import { querying } from "../../engine/engine.fixtures.ts";
import { LESSONS } from "./lessons.ts";

const query = querying();

const evidenceFor = async ({ panel }, scenario) => ({
  ...(await query("snapshot", scenario)),
  study: panel === "study" ? await query("priceStudy", scenario) : undefined,
  twins: panel === "twins" ? await query("likeForLike", scenario) : undefined,
});

it.each(LESSONS.map((lesson) => [lesson.title, lesson]))(
  "%s: the task changes what is true, and the claim then holds",
  async (_, lesson) => {
    const before = await evidenceFor(lesson, lesson.start);
    const after = await evidenceFor(lesson, { ...lesson.start, ...lesson.solution });
    expect([lesson.done(before), lesson.claim(before)]).toEqual([false, false]);
    expect([lesson.done(after), lesson.claim(after)]).toEqual([true, true]);
    expect(lesson.explain(after)).not.toMatch(/NaN|undefined|–/);
  },
);
