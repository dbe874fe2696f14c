import { DEFAULT_TITLE } from "../../engine/decide/report.ts";
import { hasWholePrices } from "../../engine/pricing/guardrails.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { auditInput } from "../audit/auditInput.ts";
import { AuditReport } from "../audit/AuditReport.tsx";
import { certaintyOf } from "../certainty/certaintyOf.ts";
import { answerTo } from "../share/answers.ts";
import { askOnce } from "../store/queries.ts";
import type { Byline } from "./Byline.tsx";
import { pageHtml } from "./pageHtml.ts";
import { Report, type ReportContent } from "./Report.tsx";

/** An audit that is refused does not stop the report, which gives the reason in its place. */
async function auditOf(scenario: Scenario): Promise<ReportContent["audit"]> {
  const input = auditInput(scenario);
  if (!input) return undefined;
  const reply = await askOnce("audit", input);
  if (reply.status === "done") return reply.answer;
  if (reply.status === "refused") return reply.finding;
  throw new Error(reply.status === "interrupted" ? "Cancelled." : reply.message);
}

export async function reportHtml(scenario: Scenario, byline: Byline): Promise<string> {
  const title = byline.title?.trim() || scenario.story?.title || DEFAULT_TITLE;
  const decision = await answerTo("decision", scenario);
  const content: ReportContent = {
    title,
    author: byline.author?.trim(),
    decision,
    sure: await certaintyOf(decision),
    twins: await answerTo("likeForLike", scenario),
    rounding: await answerTo("rounding", scenario),
    curve:
      decision.setup.rateTable && hasWholePrices(scenario) ? undefined : (await answerTo("curve", scenario)).points,
    audit: await auditOf(scenario),
  };
  return pageHtml(title, <Report {...content} />);
}

export async function auditHtml(scenario: Scenario): Promise<string> {
  const audit = await answerTo("audit", auditInput(scenario)!);
  return pageHtml("Audit of prices charged", <AuditReport audit={audit} scenario={scenario} />);
}
