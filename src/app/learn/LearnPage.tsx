import { type PropsWithChildren, type ReactNode, useEffect, useRef } from "react";
import { goTo } from "../store/state.ts";

/** It takes the focus from the button that has just gone. An embedded page leaves the focus with its host. */
export function Heading({ children }: { children: string }): ReactNode {
  const ref = useRef<HTMLHeadingElement>(null);
  useEffect(() => void (document.hasFocus() && ref.current!.focus({ preventScroll: true })), []);
  return (
    <h2 ref={ref} className="large" tabIndex={-1}>
      {children}
    </h2>
  );
}

export const ALL_LESSONS = (
  <button className="link" onClick={() => goTo("learn")}>
    All lessons
  </button>
);

/** A bar that is filled up to a share. It only repeats the words beside it. */
export function Bar({ share }: { share: number }): ReactNode {
  return <div className="filled-bar" style={{ backgroundSize: `${100 * share}% 100%` }} />;
}

type Props = PropsWithChildren<{ title: string; narrow?: boolean }>;

/** The recap, the challenge or the maths. */
export function LearnPage({ title, narrow, children }: Props): ReactNode {
  return (
    <article className={`sheet stack ${narrow ? "narrow" : "learn"}`}>
      <div className="row apart">
        <Heading>{title}</Heading>
        {ALL_LESSONS}
      </div>
      {children}
    </article>
  );
}
