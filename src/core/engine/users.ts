export { demandWithinLicence } from './users/licence.ts';
