/** A line here is all that a new format needs. */
export { agencyJson } from './agency-json.ts';
export { csv } from './csv.ts';
export { datacard } from './datacard.ts';
export { hecDss } from './hec-dss.ts';
export { netCdf, netCdf4 } from './netcdf.ts';
export { ods } from './ods.ts';
export { piXml } from './pi-xml.ts';
export { waterMl } from './waterml.ts';
export { xls } from './xls.ts';
export { xlsx } from './xlsx.ts';
