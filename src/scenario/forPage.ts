// All that the page uses of this part. It imports from nowhere else in it.
export { DEMAND_MODELS, type Model, type Parameter } from "../model/demandModels.ts";
export { isOutcomeRule, limitedOutcome, type OutcomeRule, type Rule, RULES, traitsOf } from "../model/distance.ts";
export { change, type GroupOutcome } from "../model/outcome.ts";
export { evenPrices } from "../model/priceList.ts";
export { isRoundingStep, ROUNDING_STEP_ADVICE } from "../model/rounding.ts";
export { kindOf } from "./demandKinds.ts";
export {
  DEFAULT_SCENARIO,
  EXAMPLE_MENU,
  type ExampleName,
  EXAMPLES,
  isExample,
  OPENING_SCENARIO,
  SYNTHETIC_DEMAND,
} from "./examples.ts";
export { exampleWithSameCustomers, findExample } from "./findExample.ts";
export { decodeScenario, encodeScenario, LONGEST_LINK } from "./link.ts";
export { LARGEST_LINKED_FILE, packFile } from "./linkedFile.ts";
export { loadScenario, parseScenario, printScenario } from "./load.ts";
export { AUTO, type Mapping, type Shape, withMapping } from "./mapping.ts";
export {
  FIRST_GROUPS,
  groupsFault,
  type OwnExample,
  ownExampleOf,
  type OwnGroup,
  withOwnExample,
} from "./ownExample.ts";
export { isSimulated, sampleCsv } from "./samples.ts";
export {
  type CategoryColumn,
  type DemandOf,
  type DemandSpec,
  type FileSource,
  LARGEST_SEED,
  type PriceSpec,
  type SampleName,
  type Scenario,
  type Source,
} from "./schema.ts";
export { pricingSettings } from "./settings/pricing.ts";
export { LONGEST_CURRENCY, type Story, STORY_LENGTHS } from "./settings/story.ts";
export { nameOfGroup, regroup, shareOut, willingnessOf } from "./simulatedGroups.ts";
export { withType } from "../table/declared.ts";
export { foldLabel } from "../table/find.ts";
export { type Formula, parseFormula, printFormula, referenceTo } from "../table/formula.ts";
export { syntheticGroupName } from "../table/synthetic.ts";
export type { DeclaredType, Dialect, ReadOptions } from "../table/table.ts";
