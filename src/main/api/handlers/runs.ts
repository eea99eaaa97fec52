export const runsHandlers = {};
