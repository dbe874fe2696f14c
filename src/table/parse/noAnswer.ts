export { noAnswerTest } from "./labels.ts";
