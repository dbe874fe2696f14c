import type { LessonEvidence } from "../../../lessons/lesson.ts";

export interface ChartProps {
  now: LessonEvidence;
  guessed: boolean;
  /** Until the task is done, a curve is drawn only as far as the reader has moved the control. */
  done: boolean;
}
