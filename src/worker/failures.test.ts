import { expect, it } from "vitest";
import { failureNotice, restartNotice } from "./failures.ts";

it.each(["Array buffer allocation failed", "Uncaught Error: out of memory", "Aborted(OOM)", "std::bad_alloc"])(
  "puts “%s” down to memory",
  (cause) => {
    expect(restartNotice(cause)).toContain("for lack of memory");
    expect(failureNotice(cause)).toContain("fewer customers");
  },
);

it.each(['HiGHS ended with the status "unknown".', "Invalid array length", "There is no room"])(
  "quotes “%s” and blames neither memory nor size",
  (cause) => {
    for (const notice of [restartNotice(cause), failureNotice(cause)]) {
      expect(notice).toContain(cause.slice(0, -1));
      expect(notice).not.toMatch(/memory|fewer/);
    }
  },
);
