// Filled in with the first workflow.
