import * as z from "zod/mini";
import { customerSettings } from "./settings/customers.ts";
import { pricingSettings } from "./settings/pricing.ts";
import { SAMPLE_NAMES, source } from "./settings/source.ts";
import { storySettings } from "./settings/story.ts";

export const FORMAT_VERSION = 3;
export const LARGEST_SEED = 2 ** 31 - 1;
export { SAMPLE_NAMES };
export type SampleName = (typeof SAMPLE_NAMES)[number];

export const scenarioSchema = z.strictObject({
  /** Scripts may still write an earlier format. A scenario that has been loaded has the current version. */
  version: z.literal([1, 2, FORMAT_VERSION]),
  source,
  ...customerSettings,
  ...pricingSettings,
  ...storySettings,
  /** Seeds synthetic customers, the audit's shuffles and the draw of split customers' prices. */
  seed: z.int().check(z.gte(0), z.lte(LARGEST_SEED)),
});

/** Everything that the user set up. It names an uploaded file and never holds its rows. */
export type Scenario = z.infer<typeof scenarioSchema>;
export type Source = Scenario["source"];
export type FileSource = Extract<Source, { kind: "file" }>;
export type CategoryColumn = Scenario["groups"][number];
export type DemandSpec = Scenario["demand"];
export type DemandOf<Kind extends DemandSpec["kind"]> = Extract<DemandSpec, { kind: Kind }>;
export type PriceSpec = Scenario["prices"];
