import * as z from "zod/mini";
import { schemasOf } from "./settings/kinds.ts";
import { SETTINGS } from "./settings/settings.ts";

export const FORMAT_VERSION = 4;

export const scenarioSchema = z.strictObject({ version: z.literal(FORMAT_VERSION), ...schemasOf(SETTINGS) });

/** Everything that the user set up. It names an uploaded file and never holds its rows. */
export type Scenario = z.infer<typeof scenarioSchema>;
export type Source = Scenario["source"];
export type FileSource = Extract<Source, { kind: "file" }>;
export type SampleName = Extract<Source, { kind: "sample" }>["name"];
export type CategoryColumn = Scenario["groups"][number];
export type DemandSpec = Scenario["demand"];
export type DemandOf<Kind extends DemandSpec["kind"]> = Extract<DemandSpec, { kind: Kind }>;
export type PriceSpec = Scenario["prices"];
