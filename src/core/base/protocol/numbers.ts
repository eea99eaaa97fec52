import { z } from 'zod';

/** Unlike `z.number()`, it takes NaN and the infinities, which the codec keeps. */
export const anyNumberSchema = z.custom<number>((value) => typeof value === 'number');
