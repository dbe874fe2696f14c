import { memo, type ReactNode } from "react";
import { ExamplePicker } from "../shell/ExamplePicker.tsx";
import { useScenarioWithoutDelta, useShown } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";
import type { QuestionProps } from "./Question.tsx";
import "./settings.css";
import { WhatPriceDependsOn } from "./TableControls.tsx";
import { WhatIsDemand } from "./WhatIsDemand.tsx";
import { WhatIsEqual } from "./WhatIsEqual.tsx";
import { WhichPrices } from "./WhichPrices.tsx";
import { WhoAreCustomers } from "./WhoAreCustomers.tsx";

/** Where the customers come from, and five questions. */
export const Settings = memo(function Settings({ setup, stale }: Omit<QuestionProps, "scenario">): ReactNode {
  const props = { scenario: useScenarioWithoutDelta(), setup, stale };
  return (
    <>
      {useShown("data") && (
        <section className="setting origin">
          <ExamplePicker />
          <button onClick={chooseFile}>Upload a file…</button>
        </section>
      )}
      <WhatIsEqual {...props} />
      <WhatIsDemand {...props} />
      <WhichPrices {...props} />
      <WhatPriceDependsOn {...props} />
      <WhoAreCustomers {...props} />
    </>
  );
});
