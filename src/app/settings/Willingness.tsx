import { type ReactNode, useState } from "react";
import type { DemandOf } from "../../scenario/schema.ts";
import { nameOfGroup } from "../../scenario/simulatedGroups.ts";
import { syntheticGroupName } from "../../table/synthetic.ts";
import { groupLook } from "../charts/look.ts";
import { Slider } from "../controls/Slider.tsx";
import { update } from "../store/state.ts";
import type { QuestionProps } from "./Question.tsx";
import { WILLINGNESS, willingnessTrack, withWillingness } from "./willingToPay.ts";

interface Props extends Pick<QuestionProps, "scenario" | "setup"> {
  demand: DemandOf<"formula">;
  prices: number[];
}

/** A slider for each simulated group, in the group's colour. Their scale is set once, and holds still. */
export function Willingness({ demand, prices, setup, ...props }: Props): ReactNode {
  const scenario = { ...props.scenario, demand };
  const [track, setTrack] = useState(() => willingnessTrack(scenario, prices));
  const [low, high] = [Math.min(track.min, ...prices), Math.max(track.max, ...prices)];
  if (low < track.min || high > track.max)
    setTrack({ ...track, min: Math.floor(low / track.step) * track.step, max: high });
  return (
    <div className="willingness">
      <p className="parameter">
        {WILLINGNESS[demand.model].caption}
        <span>{scenario.currency}</span>
      </p>
      {prices.map((price, u) => {
        const name = nameOfGroup(scenario, u) ?? syntheticGroupName(u);
        const label = nameOfGroup(scenario, u) ?? `group ${name}`;
        const place = setup?.groups.findIndex((group) => group.name === name) ?? -1;
        return (
          <Slider
            key={u}
            label={`${label}: willing to pay`}
            caption={label}
            fieldLabel={`Amount for ${label}`}
            colour={groupLook(place < 0 ? u : place).colour}
            track={track}
            value={price}
            least={track.step}
            onChange={(value) => update({ demand: withWillingness(scenario, u, value) })}
          />
        );
      })}
    </div>
  );
}
