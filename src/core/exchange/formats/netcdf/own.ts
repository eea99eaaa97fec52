// Attributes by which Headrace knows what it wrote. Other programs pass over them.

/** The name of a series, which the name of a variable cannot hold. */
export const OWN_NAME = 'headrace_name';
/** Its unit as a heading has it. UDUNITS cannot tell a storage from a volume that has flowed. */
export const OWN_UNIT = 'headrace_unit';
/** Of a variable of flags: how the values with flags 1, 2, … were filled in, a line for each. */
export const OWN_MARKS = 'headrace_marks';
