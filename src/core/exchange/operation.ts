/** A record of operation, out of the columns of a file or the series of a project. */
export { guessRoles, type Casting } from './operation/guess-roles.ts';
export { readHeading } from './operation/headings.ts';
export { inferUnits } from './operation/infer-units.ts';
export {
  answerInflowRequest,
  inflowRequestSchema,
  type InflowAnswer,
  type InflowRequest,
} from './operation/inflow-request.ts';
export { needsTable, readOperation, type OperationReading } from './operation/read-operation.ts';
export { ROLE_LABELS, ROLES, rolesSchema, type Role, type RoleNames } from './operation/roles.ts';
export { fileSources, projectSources, type Source, type Sources } from './operation/sources.ts';
export { findLevelTables, toLakeTable } from './operation/table-file.ts';
