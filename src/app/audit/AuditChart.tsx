import type { ReactNode } from "react";
import type { Audit } from "../../engine/audit/audit.ts";
import { auditUnits } from "../../engine/audit/verdicts.ts";
import { Figure } from "../charts/Figure.tsx";
import { Histogram, MOST_TOGETHER, sharesTable } from "../charts/Histogram.tsx";
import { groupLegend } from "../charts/look.ts";

/** The prices already charged, as in the paper's Figure 5a. */
export function AuditChart({ audit }: { audit: Audit }): ReactNode {
  const { groups, prices, binWidth, basePrice } = audit;
  const labels = groups.map(({ label }) => label);
  const units = auditUnits(audit);
  // The middle of a bin of multiples needs only the digits that tell it from the next.
  const digits = units.multiples && binWidth ? Math.max(0, Math.ceil(-Math.log10(binWidth))) : undefined;
  const listed = digits === undefined ? prices : prices.map((price) => Number(price.toFixed(digits)));
  const shares = { prices: listed, labels, units, shares: groups.map((group) => group.shares) };
  const notes = [
    basePrice !== undefined && "Each price is measured against the customer's base price.",
    binWidth && `Each bar is a bin ${units.priceGap(binWidth)} wide; the first and last hold all beyond them.`,
  ];
  return (
    <Figure
      title="Audit: prices charged to each group"
      note={notes.filter(Boolean).join(" ")}
      legend={labels.length > MOST_TOGETHER ? undefined : groupLegend(labels, "bar")}
      table={() => sharesTable(shares)}
    >
      <Histogram {...shares} />
    </Figure>
  );
}
