import { config } from 'zod';

// Zod tries `new Function` as each schema is made, which the page's policy would report. It must load first.
config({ jitless: true });
