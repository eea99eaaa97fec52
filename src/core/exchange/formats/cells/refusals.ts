import { InputError } from '../../../base/errors.ts';

export function hasPassword(): InputError {
  return new InputError(
    'The workbook is encrypted with a password. Open it in a spreadsheet, and save a copy with none.',
  );
}

export function isDamaged(): InputError {
  return new InputError('The workbook is damaged or cut short. Save it again.');
}
