import { type ReactNode, useEffect, useState } from "react";
import { useStore } from "../store/state.ts";
import { FILE_INPUT_ID, openFile } from "../store/upload.ts";

/** The three ways in for a file: the file input, a drop anywhere, and cells pasted under Customers. */
export function FileIntake(): ReactNode {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = <Type extends keyof WindowEventMap>(type: Type, listener: (event: WindowEventMap[Type]) => void): void =>
      addEventListener(type, listener, { signal: listening.signal });
    on("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(true);
    });
    on("dragleave", ({ relatedTarget }) => relatedTarget === null && setDragging(false));
    on("drop", (event) => {
      setDragging(false);
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      void openFile(...event.dataTransfer.files);
    });
    on("paste", (event) => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      const typing = event.target instanceof HTMLInputElement && event.target.type === "text";
      if (useStore.getState().view !== "customers" || typing || !text.trim()) return;
      event.preventDefault();
      void openFile(new File([text], "Pasted cells"));
    });
    return () => listening.abort();
  }, []);
  const chosen = ({ target }: React.ChangeEvent<HTMLInputElement>): void => {
    void openFile(...(target.files ?? []));
    // So that choosing the same file again is a change too.
    target.value = "";
  };
  return (
    <>
      <input
        id={FILE_INPUT_ID}
        type="file"
        multiple
        hidden
        aria-label="Customer file or saved scenario"
        onChange={chosen}
      />
      {dragging && <div className="drop-veil">Drop the file to open it. It stays in this browser.</div>}
    </>
  );
}
