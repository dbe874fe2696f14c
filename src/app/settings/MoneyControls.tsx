export { CurrencyField } from "./WhichPrices.tsx";
