import { lazy, type ReactNode } from "react";
import { Boundary } from "../shell/Boundary.tsx";
import { useOpenedPlan } from "./openPlan.ts";

const PlanDialog = lazy(() => import("./PlanDialog.tsx"));

export function OpenedPlan(): ReactNode {
  const { opened } = useOpenedPlan();
  return (
    opened && (
      <Boundary>
        <PlanDialog opened={opened} />
      </Boundary>
    )
  );
}
