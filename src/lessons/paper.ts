import { type Example, type ExampleName, findExample } from "../scenario/examples.ts";
import type { Scenario } from "../scenario/schema.ts";

export const CITATION = "Chen, Xu, Zhao and Zhou, “Personalized Pricing with Group Fairness Constraint”, FAccT 2023";

/** What opens for a figure, or for a part of one. */
export interface Panel {
  /** Also the heading of the page that opens. */
  title: string;
  example: ExampleName;
  /** Where that is not the example's own. */
  view?: Example["view"];
  /** What names it in the address. */
  page: string;
  byGroup?: boolean;
}

export interface PaperFigure extends Panel {
  /** The paper's settings, which the example has. */
  settings: string;
  /** Where we differ, and why. Tests hold each claim to the engine's numbers. */
  difference: string;
  variant?: Panel & { label: string };
}

/** The paper's customers were JD.com's, for whom this example's only stand in. */
export const STAND_IN = "figure4";

export const FIGURES: PaperFigure[] = [
  {
    title: "Figure 1: what a stricter rule does",
    page: "figure-1",
    example: "figure1",
    settings: "2,000 customers, a = 1 + 1.4x + 3s, c = 1 + x + s, and the same mix (TVD) over 11 prices from 1 to 3.",
    difference:
      "We find the paper's directions: revenue and Gini fall, while surplus and welfare rise. We draw x uniformly, as the authors' code does. With the normal x that they print, half of one group never buys and parity is free.",
    variant: {
      label: "Open it as printed",
      title: "Figure 1, as printed",
      page: "figure-1-printed",
      example: "figure1Printed",
    },
  },
  {
    title: "Figure 2: the same, for each group",
    page: "figure-2",
    example: "figure1",
    byGroup: true,
    settings: "The settings of Figure 1. The paper's groups 1 and 2 are our A and B.",
    difference:
      "As in the paper, B gains surplus and welfare, and A loses both. Panel (b) used JD.com's outcomes, so ours has the simulated customers of Figure 4.",
    variant: {
      label: "Open panel (b)",
      title: "Figure 2b: women and men",
      page: "figure-2b",
      example: STAND_IN,
      byGroup: true,
    },
  },
  {
    title: "Figure 3: how many prices are enough",
    page: "prices",
    example: "figure3",
    settings: "a = c = 1 + 2x + 2s, and lists of 2 to 20 prices against 30. The paper names no δ; we use 0.5.",
    difference:
      "Revenue levels off as in the paper. We do not find its rising surplus and welfare: a longer list fits each customer better, which leaves them less.",
  },
  {
    example: STAND_IN,
    title: "Figure 4: the rule at an online shop",
    page: "figure-4",
    settings: "1,931 men and 923 women, six features, linear demand, and 11 prices from 1 to 3.",
    difference:
      "From no rule to δ = 0, surplus and welfare rise and Gini falls, as in the paper. Here welfare dips on the way.",
  },
  {
    example: STAND_IN,
    title: "Figure 5: the prices under each rule",
    page: "figure-5",
    view: "compare",
    settings: "The settings of Figure 4. The paper names no δ; we use 0.5.",
    difference:
      "Here the same average leaves the mixes only a little further apart than TVD does, since these two groups are alike in spread. Panel (a), the prices charged, is the audit under Customers; ours were set at random.",
  },
  {
    example: STAND_IN,
    title: "Figure 6: welfare and Gini under each rule",
    page: "figure-6",
    view: "compare",
    settings: "The settings of Figure 4. The baselines are the same average and one price per group.",
    difference:
      "In the paper, TVD gives more welfare than both baselines. Here the same average gives more at δ = 0.5, so that ranking depends on the customers.",
  },
];

const PANELS = FIGURES.flatMap((figure) => [figure, ...(figure.variant ? [{ ...figure, ...figure.variant }] : [])]);

/** The figure that a page shows. It is one only while the settings are its example's, whatever the rule and δ. */
export const panelOf = (scenario: Scenario, page?: string): PaperFigure | undefined =>
  PANELS.find((panel) => panel.page === page && panel.example === findExample(scenario));
