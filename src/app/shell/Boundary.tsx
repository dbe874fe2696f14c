import { Component, type ReactNode, Suspense, useLayoutEffect } from "react";
import { Notice } from "../controls/Notice.tsx";
import { markBusy } from "../store/state.ts";

function Loading(): ReactNode {
  useLayoutEffect(markBusy, []);
  return null;
}

/** Waits for a part of the page that loads on demand, and keeps the rest alive if that part fails. */
export class Boundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    if (!this.state.failed) return <Suspense fallback={<Loading />}>{this.props.children}</Suspense>;
    return (
      <Notice tone="error" action={{ label: "Reload", run: () => location.reload() }}>
        This part of the page could not be shown: the connection may be down, or a new release may be out. Reloading
        keeps your settings and your file.
      </Notice>
    );
  }
}
