export const runsTasks = {};
