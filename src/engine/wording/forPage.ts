// All that the page uses of this part. It imports from nowhere else in it.
export {
  type Amounts,
  amountsOf,
  capitalised,
  changeText,
  formulaText,
  offersIn,
  type QuotedOffer,
} from "./amounts.ts";
export { AUDIT_NOTICE, auditUnits, describeShuffles, FEATURES_NOTICE, PROXY_NOTICE } from "./audit/audit.ts";
export {
  controlledTable,
  distancesTable,
  featuresTable,
  gapsTable,
  groupsTable,
  partsTable,
} from "./audit/auditTables.ts";
export { caveatsOf, checksLine, checksTally, otherWarnings } from "./caveats.ts";
export { advice } from "./certainty/advice.ts";
export { BAND_NOTE, describeResamples, rangesTable, resamplesSoFar } from "./certainty/ranges.ts";
export { describeReplay, replayVerdict } from "./certainty/replay.ts";
export { type Sureness, surenessOf } from "./certainty/sureness.ts";
export { openedGap, thinMargin, whoPaysMore } from "./decide/againstToday.ts";
export { keyFigures } from "./decide/keyFigures.ts";
export { listOptions, namesOf, optionNotes, referenceOf, todaysSource, verdictOf } from "./decide/options.ts";
export { describeRateTable, type Finding, PROXY_CAVEAT, tableFindings } from "./decide/rateTable.ts";
export { recommendationOf } from "./decide/recommendation.ts";
export { assumptionsOf, DEFAULT_TITLE, describeProposal, GLOSSARY, surplusNote } from "./decide/report.ts";
export { describeBlindness, describeSettings } from "./decide/settings.ts";
export { solverEvidence, summariseDraw, tieNotice } from "./evidence.ts";
export { failureNotice, restartNotice } from "./failures.ts";
export { choicesOf, type Chosen } from "./firstAnswer.ts";
export { describeFit, readTerm, surplusNotice } from "./fit.ts";
export { groupNotes, salesSentence, surplusChange, takeUpOf } from "./groupNotes.ts";
export { guardrailCostText, guardrailsText } from "./guardrails.ts";
export { AUDIT_ONLY, describeMapping, describeRows, DISCOUNT_NAMES, NOT_FITTED, type Question } from "./mapping.ts";
export { caveatOf } from "./notices.ts";
export { describeSearch } from "./patterns.ts";
export {
  describePlan,
  distanceRows,
  driftSentence,
  limitSentence,
  pricedSentence,
  sqlSizeNotice,
} from "./plan/plan.ts";
export { describeRounding, stepText } from "./plan/rounding.ts";
export { earningsName, RULE_MEANINGS, RULE_NAMES, RULE_TITLES, ruleTitle } from "./rules.ts";
export {
  comparisonNotes,
  describeAlike,
  describeBudget,
  describeConflict,
  lossUnder,
  outOfReach,
  slowStudyNotice,
  widens,
} from "./studies/compare.ts";
export {
  adjustmentTitle,
  allowedText,
  describeBinding,
  describeMoves,
  NO_TWINS,
  reasonForCustomer,
  reasonFromDuals,
  twinsExample,
  twinsMethod,
  twinsVerdict,
} from "./studies/explain.ts";
export { describeGaps, describeMissing, describeOwnList, describeShortest } from "./studies/priceList.ts";
export { type Headline, headlineOf, summarise } from "./summary.ts";
export { challengeBrief, challengeVerdict, euros, onePriceRevenue, solutionNote } from "./teaching/challenge.ts";
export { againstPinned } from "./teaching/pinned.ts";
export { sceneOf } from "./teaching/scene.ts";
export { type Units, unitsOf } from "./units.ts";

export { describePriceTest } from "./priceTest.ts";
