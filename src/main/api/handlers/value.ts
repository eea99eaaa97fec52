export const valueHandlers = {};
