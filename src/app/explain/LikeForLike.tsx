import { type ReactNode, useState } from "react";
import { amountsOf } from "../../engine/amounts.ts";
import { NO_TWINS, twinsExample, twinsMethod, twinsVerdict } from "../../engine/explain/text.ts";
import { TableView } from "../charts/DataTable.tsx";
import { GlossaryTerm } from "../controls/Term.tsx";
import { useQuery } from "../store/queries.ts";
import { useScenario } from "../store/state.ts";

export function LikeForLikePanel({ onPick }: { onPick(customer: number): void }): ReactNode {
  const asked = useScenario();
  const { value, current } = useQuery("likeForLike", asked);
  // An earlier answer keeps the units that it was given in.
  const [scenario, setScenario] = useState(asked);
  if (current && scenario !== asked) setScenario(asked);
  if (value === undefined) return null;
  const sides = value ? [value.unconstrained, value.ruled] : [];
  return (
    <section className="card stack tight" data-stale={!current || undefined}>
      <h2 className="card-title">
        Like for like
        <GlossaryTerm name="like for like" />
      </h2>
      {value === null ? (
        <p>{NO_TWINS}</p>
      ) : (
        <>
          <p className="answer">{twinsVerdict(value, scenario)}</p>
          <TableView
            label="Price gaps between like customers"
            columns={["Policy", "Typical gap", "Largest gap", "A pair at the largest gap"]}
            rows={sides.map((side, at) => [
              at === 0 ? "No rule" : "With the rule",
              ...[side.typical, side.largest].map((gap) => ({
                value: gap,
                text: amountsOf(scenario).gap("mean", gap),
              })),
              twinsExample(side, scenario),
            ])}
            action={(row) =>
              sides[row].largest > 0 && <button onClick={() => onPick(sides[row].example.customer)}>Explain</button>
            }
          />
          <p className="fine">{twinsMethod(value)}</p>
        </>
      )}
    </section>
  );
}
