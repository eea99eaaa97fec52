// The window's build puts this in the place of `zod`, which otherwise tries `eval` against the content security policy.
import { config } from 'zod/v4';

config({ jitless: true });

export * from 'zod/v4';
