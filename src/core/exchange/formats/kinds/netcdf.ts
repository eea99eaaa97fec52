import type { Format } from '../format.ts';

const beginsWith = (bytes: Uint8Array, mark: RegExp): boolean =>
  mark.test(String.fromCharCode(...bytes.subarray(0, 8)));

export const netCdf = {
  name: 'NetCDF',
  reader: {
    recognises: ({ bytes }) => beginsWith(bytes, /^CDF/) && [1, 2, 5].includes(bytes[3]),
    load: async () => (await import('../netcdf/classic.ts')).read,
  },
  writer: {
    ending: 'nc',
    series: async (...given) => (await import('../netcdf/write-series.ts')).writeSeriesFile(...given),
    run: async (...given) => (await import('../netcdf/write-run.ts')).writeRunFile(...given),
  },
} as const satisfies Format;

/** The same format to its users, but a far larger library. */
export const netCdf4 = {
  name: 'NetCDF',
  reader: {
    recognises: ({ bytes }) => beginsWith(bytes, /^\x89HDF\r\n/),
    load: async () => (await import('../netcdf/hdf5.ts')).loadReader(),
  },
} as const satisfies Format;
