export { TEST_COLUMNS } from "../../scenario/mapping.ts";
