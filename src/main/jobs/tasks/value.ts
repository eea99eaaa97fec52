export const valueTasks = {};
