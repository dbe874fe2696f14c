import katex from "katex";
import "katex/dist/katex.min.css";
import { type ReactNode, useLayoutEffect, useRef } from "react";
import { DEMAND_MODELS, type Model } from "../../model/demandModels.ts";
import { isOutcomeRule, type Rule, ruleTitle } from "../../model/distance.ts";
import type { Scenario } from "../../scenario/schema.ts";
import { brief } from "../../support/format.ts";
import { MODEL_NAMES } from "../settings/DemandControls.tsx";
import { useScenario } from "../store/state.ts";
import { LearnPage } from "./LearnPage.tsx";

const tex = String.raw;

const DEMAND: Record<Model | "valuation" | "predicted", [units: string, surplus: string]> = {
  linear: [tex`a\,\max\!\left(0,\ 1-\frac{p}{c}\right)`, tex`\frac{a\,\max(0,\ c-p)^2}{2c}`],
  exponential: [tex`a\,e^{-cp}`, tex`\frac{a}{c}\,e^{-cp}`],
  logistic: [tex`\frac{a\,b\,e^{-cp}}{1+b\,e^{-cp}}`, tex`\frac{a}{c}\,\ln\!\left(1+b\,e^{-cp}\right)`],
  loglog: [
    tex`a\,\min\!\left(1,\ (c/p)^b\right)`,
    tex`\begin{cases}D(p)\,p/(b-1) & p\ge c\\ a\,\bigl(c-p+c/(b-1)\bigr) & p<c\end{cases}`,
  ],
  valuation: [tex`\mathbf{1}[v\ge p]`, tex`\max(0,\ v-p)`],
  predicted: [tex`\text{as predicted}`, tex`\textstyle\int_p^{p_l} D\ \text{, by trapezoids}`],
};

const DISTANCES: Record<Rule, string> = {
  tvd: tex`\tfrac12\sum_j\left|\alpha_{uj}-\alpha_{vj}\right|`,
  emd: tex`\sum_{j<l}(p_{j+1}-p_j)\,\Bigl|\sum_{t\le j}(\alpha_{ut}-\alpha_{vt})\Bigr|`,
  mean: tex`\Bigl|\sum_j p_j\,(\alpha_{uj}-\alpha_{vj})\Bigr|`,
  single: tex`\left|p_u-p_v\right|,\ \text{with every }\alpha_{uj}\in\{0,1\}`,
  sales: tex`\left|\bar D_u-\bar D_v\right|,\quad \bar D_u=\frac{\sum_{i\in u}\sum_j w_i\,D_i(p_j)\,f_{ij}}{\sum_{i\in u}w_i}`,
  surplus: tex`\left|\bar S_u-\bar S_v\right|,\quad \bar S_u=\frac{\sum_{i\in u}\sum_j w_i\,S_i(p_j)\,f_{ij}}{\sum_{i\in u}w_i}`,
};

/** Each is one more piece of the same program. */
const EXTENSIONS: { name: string; text: string; formula?: string; inUse(scenario: Scenario): unknown }[] = [
  {
    name: "A customer's own base price and cost",
    text: "The list then holds multiples of the base price B, and the shares and limits are about those multiples.",
    formula: tex`\pi_i(p_j)=(B_i\,p_j-\text{cost}_i)\,D_i(B_i\,p_j)`,
    inUse: ({ basePrice, costFormula }) => basePrice ?? costFormula,
  },
  {
    name: "A sales floor",
    text: "At least N units must be sold. The policy with no rule meets the floor too, and relative limits come from it.",
    formula: tex`\sum_i\sum_j w_i\,D_i(p_j)\,f_{ij}\ge N`,
    inUse: ({ minSales }) => minSales,
  },
  {
    name: "Prices placed where they earn most",
    text: "The list keeps its length, and its prices are chosen from 101 even ones to earn most with no rule. The program is then solved on that list.",
    inUse: ({ bestPrices }) => bestPrices,
  },
  {
    name: "Guardrails",
    text: "A bound takes some prices from a customer, and so does a ban on decoys, at which they would buy under a tenth of what they buy at their best price. The policy with no rule obeys both. An order on a rate table binds only the result.",
    formula: tex`f_{ij}=0\quad\text{where } p_j \text{ is not allowed for } i`,
    inUse: (scenario) =>
      [scenario.minPrice, scenario.maxPrice, scenario.noDecoys, scenario.rising?.length, scenario.falling?.length].some(
        Boolean,
      ),
  },
  {
    name: "A rate table",
    text: "Everyone in a segment k has the same chances. With no lotteries each chance is 0 or 1, which makes an integer program. It is solved to a gap of 0.01%, or else the gap reached is stated.",
    formula: tex`f_{ij}=g_{kj}\quad\text{for every } i\in k`,
    inUse: ({ priceBy }) => priceBy?.length,
  },
  {
    name: "Who is compared",
    text: "The pairs can be taken within each sensitive column rather than across their crossings, or only inside each class of a legitimate factor. Each pair has its own limit.",
    inUse: ({ separately, within }) => separately || within?.length,
  },
  {
    name: "Same take-up, or same surplus",
    text: "The distance is the gap in units, or in surplus, per customer (Cohen, Elmachtoub and Lei, Management Science 2022). One price for all need not close it, so a small δ can be out of reach.",
    inUse: ({ rule }) => isOutcomeRule(rule),
  },
];

/** Only the page's own formulas are typeset. Whatever a user typed stays text. */
function Tex({ source, block }: { source: string; block?: boolean }): ReactNode {
  const ref = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => katex.render(source, ref.current!, { displayMode: block }), [source, block]);
  return <span ref={ref} className={block ? "equation" : undefined} tabIndex={block ? 0 : undefined} />;
}

export default function Maths(): ReactNode {
  const scenario = useScenario();
  const { source, demand, rule, delta, absolute, cost, costFormula } = scenario;
  const curve = "model" in demand ? demand.model : demand.kind === "charged" ? "valuation" : demand.kind;
  const [units, surplus] = DEMAND[curve];
  return (
    <LearnPage title="The maths" narrow>
      <p>
        This follows Chen, Xu, Zhao and Zhou, “Personalized Pricing with Group Fairness Constraint”, FAccT 2023, with
        its equation numbers, and shows your current settings.
      </p>
      <section className="card stack">
        <h3>Demand{"model" in demand && `: ${MODEL_NAMES[demand.model].toLowerCase()}`}</h3>
        <p>
          At price <Tex source="p" /> a customer buys <Tex source="D(p)" /> units and gains the surplus{" "}
          <Tex source="S(p)" />, the area under the demand curve above that price.
        </p>
        <Tex block source={tex`\begin{aligned}D(p)&=${units}\\[4pt] S(p)&=${surplus}\end{aligned}`} />
        {demand.kind === "formula" && (
          <p>
            Here{" "}
            {DEMAND_MODELS[demand.model].parameters
              .map((parameter) => `${parameter} = ${demand[parameter]}`)
              .join(", and ")}
            .
            {source.kind === "synthetic" &&
              " The trait x varies from customer to customer, and s runs from 0 in the first group to 1 in the last."}
          </p>
        )}
        {demand.kind === "fit" && <p>The parameters are fitted from past offers, customer by customer.</p>}
        <p>
          The seller earns <Tex source={tex`\pi(p)=(p-\text{cost})\,D(p)`} />, with a unit cost of{" "}
          {costFormula ?? brief(cost)}. Welfare is <Tex source={tex`\pi+S`} /> (equation 4).
        </p>
      </section>
      <section className="card stack">
        <h3>The linear program (equation 13)</h3>
        <p>
          <Tex source="f_{ij}" /> is the chance that customer <Tex source="i" />, of weight <Tex source="w_i" />, is
          offered the price <Tex source="p_j" />, and <Tex source={tex`\alpha_{uj}`} /> is the share of group{" "}
          <Tex source="u" /> offered it.
        </p>
        <Tex
          block
          source={tex`\begin{aligned}\max_{f\ge 0}\ \ &\sum_i\sum_j w_i\,\pi_i(p_j)\,f_{ij}\\ \text{s.t.}\ \ &\sum_j f_{ij}=1\\ &\alpha_{uj}=\frac{\sum_{i\in u}w_i f_{ij}}{\sum_{i\in u}w_i}\\ &d_{uv}\le ${absolute ? tex`\delta` : tex`\delta\,\tilde d_{uv}`}\end{aligned}`}
        />
        <p>
          The limit holds for every pair of groups, and δ is {brief(delta)}.{" "}
          {!absolute && (
            <>
              <Tex source={tex`\tilde d_{uv}`} /> is the pair's distance with no limit (equation 10).{" "}
            </>
          )}
          Under the rule “{ruleTitle(rule)}” the distance is
        </p>
        <Tex block source={tex`d_{uv}=${DISTANCES[rule]}`} />
      </section>
      <section className="card stack">
        <h3>Beyond the paper</h3>
        {EXTENSIONS.map(({ name, text, formula, inUse }) => (
          <div key={name}>
            <p>
              <b>
                {name}
                {inUse(scenario) ? " (in use)" : ""}.
              </b>{" "}
              {text}
            </p>
            {formula && <Tex block source={formula} />}
          </div>
        ))}
      </section>
      <section className="card stack">
        <h3>The Gini index (equation 15)</h3>
        <p>
          At each price, the differences between the groups' shares are set against the shares themselves; the index
          adds that up over the prices in use. It is 0 when all groups get the same mix.
        </p>
        <Tex block source={tex`G=\sum_j\frac{\sum_u\sum_v\left|\alpha_{uj}-\alpha_{vj}\right|}{2\sum_u\alpha_{uj}}`} />
      </section>
      <section className="card stack">
        <h3>Why the answer is exact</h3>
        <p>
          In the paper's program, only the shares tie customers together. Given their dual values{" "}
          <Tex source={tex`\lambda_{uj}`} />, each customer simply wants the price with the highest{" "}
          <Tex source={tex`\pi_i(p_j)+\lambda_{uj}`} />. HiGHS solves the program over cells, which are sets of
          customers treated alike, and no policy can beat that answer by more than
        </p>
        <Tex
          block
          source={tex`\sum_i w_i\Bigl[\max_j\,(\pi_{ij}+\lambda_{uj})-\sum_j f_{ij}\,(\pi_{ij}+\lambda_{uj})\Bigr].`}
        />
        <p>
          Cells are split until this is under a billionth of the profit, and a result that misses that says so. A floor
          or a limit on take-up adds <Tex source={tex`\mu\,D_i(p_j)`} /> to what a customer wants, a limit on surplus
          adds <Tex source={tex`\nu\,S_i(p_j)`} />, and the bound is otherwise the same.
        </p>
      </section>
    </LearnPage>
  );
}
