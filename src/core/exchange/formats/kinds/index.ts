/** A line here is all that a new format needs. */
export { csv } from './csv.ts';
export { piXml } from './pi-xml.ts';
export { waterMl } from './waterml.ts';
export { xlsx } from './xlsx.ts';
