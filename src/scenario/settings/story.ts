import * as z from "zod/mini";

/** The most characters in each part of a story. */
export const STORY_LENGTHS = { title: 80, text: 240, product: 40, question: 300, answer: 600 } as const;

export const LONGEST_CURRENCY = 8;

const words = (part: keyof typeof STORY_LENGTHS): z.ZodMiniOptional<z.ZodMiniString<string>> =>
  z.optional(z.string().check(z.maxLength(STORY_LENGTHS[part])));

/** An instructor's own words. They are plain text wherever they are shown. */
const story = z.strictObject({
  title: words("title"),
  /** Who sells to whom, in a line. */
  text: words("text"),
  /** What is sold, as it would follow "demand for": coffee, cinema tickets. */
  product: words("product"),
  /** A question for the class, and its answer, which stays hidden until it is asked for. */
  question: words("question"),
  answer: words("answer"),
});

export type Story = z.infer<typeof story>;

/** How results are told. None of these changes a number. */
export const storySettings = {
  /** The sign or code that money is written with, such as € or KSh. */
  currency: z.optional(z.string().check(z.maxLength(LONGEST_CURRENCY))),
  story: z.optional(story),
};
