import { config } from 'zod';

// Zod probes for `eval` when a schema is made, which the content security policy reports. A bundle's shared chunks
// run before its entry, so the modules that make schemas while the page starts import this too.
config({ jitless: true });
