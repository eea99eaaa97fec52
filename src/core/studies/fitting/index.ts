export { recordChoicesSchema, reviewRecord, type RecordChoices, type RecordReview } from './record-review.ts';
