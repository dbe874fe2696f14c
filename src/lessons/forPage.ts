// All that the page uses of this part. It imports from nowhere else in it.
export { rateTableOf } from "./blind.ts";
export { valuationsOf } from "./demand.ts";
export {
  type ChoiceControl,
  type Lesson,
  type LessonEvidence,
  type LessonReading,
  optionInForce,
  type SliderControl,
} from "./lesson.ts";
export {
  type Guesses,
  lessonAt,
  LESSONS,
  lessonVerdict,
  pageOf,
  type Path,
  PATHS,
  progressSummary,
} from "./lessons.ts";
export { CITATION, FIGURES, type Panel } from "./paper.ts";
export { revenueShares } from "./priceCount.ts";
export { twinPairs } from "./twins.ts";
