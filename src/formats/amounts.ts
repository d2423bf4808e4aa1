import { InputError, type Place } from '../model/input-error';
import { readNumber } from './numbers';

const LARGEST_AMOUNT = 1e15;

export function readAmount(text: string, what: string, place: Place): number {
  const value = readNumber(text, what, place);
  if (value < 0 || value > LARGEST_AMOUNT)
    throw new InputError(`${what} is ${value < 0 ? 'negative' : 'too large'} (${text})`, place);
  return value;
}

export function readWhole(text: string, what: string, place: Place): number {
  const value = readAmount(text, what, place);
  if (!Number.isInteger(value)) throw new InputError(`${what} is not a whole number (${text})`, place);
  return value;
}
