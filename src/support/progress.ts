export interface Progress {
  stage: "reading" | "preparing" | "searching" | "fitting" | "solving" | "writing";
  /** From 0 to 1, where the amount of work is known. */
  done?: number;
  /** While solving: how far the best policy so far can be from the optimum, relative to its profit. */
  gap?: number;
}

/** Long jobs await this between steps. It may pause the job, or cancel it by throwing. */
export type Checkpoint = (progress: Progress) => void | Promise<void>;

export const unwatched: Checkpoint = () => undefined;
