import type { ReactNode } from "react";
import { Popover } from "./Popover.tsx";

const TERMS = {
  δ: "How much of the gap between groups may remain: at 0 none of it, at 1 all that the seller would choose with no rule.",
  "an absolute limit":
    "δ is then the largest distance allowed, such as a TVD of 0.1, rather than a share of the distance with no rule.",
  revenue:
    "What the seller takes in: price times units sold, over all customers. With a unit cost, profit is what is left of it.",
  surplus: "What customers gain: the most that they are willing to pay, less what they do pay.",
  welfare: "The seller's profit and the customers' surplus together.",
  "the Gini index":
    "The paper's Gini index: how unevenly groups share each price, added over the prices. It is 0 for the same mix. Unlike the 0-to-1 index of income it can exceed 1, and it jumps when a sliver of one group gets a price of its own.",
  "the rules":
    "Same mix of prices limits the share of a group whose price would have to change to match another group (TVD, total variation distance). Similar prices also weighs how far they would move (EMD, earth mover's distance). Same average compares only averages. Same take-up and same surplus compare what groups buy and gain, whatever their prices.",
  "take-up": "The share of a group that buys. Where a customer can buy several, it is the units per customer.",
  "the mix of prices":
    "The share of a group that is offered each listed price. The grey ghost is what the seller would do with no rule. People stand in order of price, and fade where their group buys less than at the price that they came from. Click a person or a bar to see why they get that price.",
  "who gains":
    "A group's surplus is the most that its customers are willing to pay, less what they do pay. Each bar is the change from what the seller would do with no rule.",
  demand: "How much a customer buys at each price. A group's curve is the average of its customers.",
  "the formulas":
    "Each parameter is a sum over columns. For simulated customers, x is how keen they are, and s runs from 0 in the first group to 1 in the last.",
  "priced out":
    "Customers who yield no profit at any listed price. They can be shown any price for free, which can make parity look cheaper than it is.",
  "placed prices":
    "Puts the prices where they earn most with no rule, between the lowest and the highest, in place of even steps. The list then holds still while δ moves.",
  "a decoy": "A price at which someone would buy under a tenth of what they buy at their best price.",
  "a seed": "The number that fixes every random draw, so that the same settings always give the same customers.",
  "the proven gap":
    "The most by which any other policy within the limits could beat this one, as a share of its profit.",
  "the frontier":
    "The most that each rule can earn for a given distance left between groups. Higher and further left is better.",
  "the adjustment":
    "What the rule adds to or takes from the profit of offering this group each price. Only differences between prices matter.",
  "like for like": "Two customers who are the same in every way except their group.",
  "a standard error":
    "How far an estimate could be off by chance alone; an estimate within two of them from zero may be noise.",
  "the automatic fit":
    "Starts from one straight line, and adds the bends and the differences in sensitivity that the offers clearly show. Demand still falls with price for everyone.",
  "random within":
    "Choose the columns whose classes each had a price experiment of their own, such as risk classes. They enter the fit, and past prices are compared only inside each class.",
  "stated outcomes":
    "People said that they would buy, as in a survey, and nobody paid. Such answers are a reason to test prices, never to adopt them.",
  "these tests":
    "Each asks whether a feature is spread alike in two groups (Kolmogorov–Smirnov for numbers, chi-square for text). A p near 0 says that it is not.",
};

export type TermName = keyof typeof TERMS;

export const meaningOf = (name: TermName): string => TERMS[name];

export function GlossaryTerm({ name }: { name?: TermName }): ReactNode {
  if (!name) return null;
  return (
    <Popover className="term" label={`Explain ${name}`} face="">
      {TERMS[name]}
    </Popover>
  );
}
