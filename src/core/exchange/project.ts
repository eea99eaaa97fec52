/** Projects as text, their differences, and taking from another. */
export { describeDifference, differenceBetween, type Difference } from './project/difference.ts';
export { listOffers, selectionSchema, takeFrom, type Offer, type Selection } from './project/take.ts';
export { parseJson, readContents, writeContents } from './project/text.ts';
