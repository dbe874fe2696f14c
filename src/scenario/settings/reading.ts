export { readOptions as reading } from "../../table/table.ts";
