/**
 * An integer polynomial, as coefficients by monomial. A monomial is its atoms sorted and joined by `*`,
 * and the constant term's is empty. An atom is `v7` for an operation's result, `L3` for the number of
 * iterations that a loop has finished, or `@name` for a global's address.
 */
export type Polynomial = ReadonlyMap<string, number>;

export const constant = (value: number): Polynomial => new Map(value === 0 ? [] : [['', value]]);

export const atom = (name: string): Polynomial => new Map([[name, 1]]);

export const atomsOf = (monomial: string): string[] => (monomial === '' ? [] : monomial.split('*'));

export const allAtoms = (polynomial: Polynomial): string[] => [...polynomial.keys()].flatMap(atomsOf);

export function fromTerms(terms: Iterable<readonly [atoms: string[], coefficient: number]>): Polynomial {
  const result = new Map<string, number>();
  for (const [atoms, coefficient] of terms) {
    const monomial = atoms.toSorted().join('*');
    const total = (result.get(monomial) ?? 0) + coefficient;
    if (total === 0) result.delete(monomial);
    else result.set(monomial, total);
  }
  return result;
}

export const termsOf = (polynomial: Polynomial): [string[], number][] =>
  [...polynomial].map(([monomial, coefficient]) => [atomsOf(monomial), coefficient]);

/** a + factor × b. */
export function plus(a: Polynomial, b: Polynomial, factor = 1): Polynomial {
  return fromTerms([...termsOf(a), ...termsOf(b).map(([atoms, value]) => [atoms, value * factor] as const)]);
}

export function times(a: Polynomial, b: Polynomial): Polynomial {
  return fromTerms(
    termsOf(a).flatMap(([left, x]) =>
      termsOf(b).map(([right, y]) => [[...left, ...right], x * y] as [string[], number]),
    ),
  );
}

/** What multiplies `name`, in a polynomial that is linear in it. */
export function coefficientOf(polynomial: Polynomial, name: string): Polynomial {
  const terms = termsOf(polynomial).filter(([atoms]) => atoms.includes(name));
  return fromTerms(terms.map(([atoms, value]) => [atoms.filter((other) => other !== name), value]));
}

/** Replaces the atoms whose value is known. */
export function substitute(
  polynomial: Polynomial,
  valueOf: (atom: string) => number | undefined,
): Polynomial {
  return fromTerms(
    termsOf(polynomial).map(([atoms, value]) => [
      atoms.filter((name) => valueOf(name) === undefined),
      atoms.reduce((product, name) => product * (valueOf(name) ?? 1), value),
    ]),
  );
}

export function asNumber(polynomial: Polynomial): number | null {
  return allAtoms(polynomial).length === 0 ? (polynomial.get('') ?? 0) : null;
}

export function keyOf(polynomial: Polynomial): string {
  return [...polynomial]
    .map(([monomial, value]) => `${value}${monomial}`)
    .sort()
    .join('+');
}
