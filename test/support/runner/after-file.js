const steps = [];

/** An `afterAll` for every file. That of a shared module would run only after the first file to import it. */
export const afterEachFile = (step) => void steps.push(step);

export const endFile = () => Promise.all(steps.map((step) => step()));
