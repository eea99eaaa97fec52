export const forecastTasks = {};
