import { memo, type ReactNode } from "react";
import { ExamplePicker } from "../shell/ExamplePicker.tsx";
import { useScenarioWithoutDelta, useShown } from "../store/state.ts";
import { chooseFile } from "../store/upload.ts";
import type { QuestionProps } from "./Question.tsx";
import { WhatIsDemand } from "./questions/WhatIsDemand.tsx";
import { WhatIsEqual } from "./questions/WhatIsEqual.tsx";
import { WhatPriceDependsOn } from "./questions/WhatPriceDependsOn.tsx";
import { WhichPrices } from "./questions/WhichPrices.tsx";
import { WhoAreCustomers } from "./questions/WhoAreCustomers.tsx";
import "./settings.css";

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
