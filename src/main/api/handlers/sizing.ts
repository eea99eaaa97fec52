export const sizingHandlers = {};
