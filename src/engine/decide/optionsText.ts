export { todaysSource } from "./settings.ts";
