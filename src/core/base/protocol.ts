/** What crosses between processes and threads: messages, failures and progress. */
export { decode, encode } from './protocol/codec.ts';
export { CancelledError, DamagedError, fromFailure, toFailure, type Failure } from './protocol/failure.ts';
export {
  fileSchema,
  LARGEST_FILE_BYTES,
  requestSchema,
  safeFileName,
  type FileContent,
  type Progress,
  type Reply,
  type Request,
} from './protocol/messages.ts';
export { anyNumberSchema } from './protocol/numbers.ts';
export { keyInWords, parseOrRefuse } from './protocol/parse.ts';
export type { OnProgress } from './protocol/progress.ts';
