/** A trial of prices uses no more than this many. */
export const MOST_PRICES_TRIED = 25;
