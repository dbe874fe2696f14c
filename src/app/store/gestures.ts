export { sweeping } from "./afterPaint.ts";
