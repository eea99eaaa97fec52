export const dispatchHandlers = {};
