import { type ReactNode, useEffect, useId, useRef } from "react";

export interface DialogProps {
  onClose(): void;
}

export function Dialog({ title, onClose, children }: DialogProps & { title: string; children: ReactNode }): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => ref.current?.showModal(), []);
  const close = (): void => {
    // Closing gives the focus back. Its event comes later, and would shut a dialog that had been opened meanwhile.
    ref.current!.close();
    onClose();
  };
  return (
    <dialog ref={ref} aria-labelledby={id} onClose={onClose}>
      <div className="stack">
        <div className="row apart">
          <h2 id={id}>{title}</h2>
          <button onClick={close}>Close</button>
        </div>
        {children}
      </div>
    </dialog>
  );
}
