export { amidOffers } from "../../prepare/fit/offers.ts";
