export const dispatchTasks = {};
