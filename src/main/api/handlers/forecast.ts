export const forecastHandlers = {};
