import { config } from 'zod';

// Zod probes for `eval` when a schema is made, which the content security policy reports. Import this first.
config({ jitless: true });
