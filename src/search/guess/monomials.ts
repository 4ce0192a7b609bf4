/** The products of at most `degree` generators, lowest degree first. */
export function productsOf<T>(generators: readonly T[], degree: number): T[][] {
  const products: T[][] = [[]];
  let last = [{ factors: [] as T[], from: 0 }];
  for (let level = 0; level < degree; level++) {
    last = last.flatMap(({ factors, from }) =>
      generators.slice(from).map((generator, offset) => ({ factors: [...factors, generator], from: from + offset })),
    );
    products.push(...last.map(({ factors }) => factors));
  }
  return products;
}

/** How many products `productsOf` would give. */
export function countProducts(generators: number, degree: number): number {
  let count = 1;
  for (let level = 1; level <= degree; level++) count = (count * (generators + level)) / level;
  return count;
}

export function pairsOf<T>(items: readonly T[]): (readonly [T, T])[] {
  return items.flatMap((second, index) => items.slice(0, index).map((first) => [first, second] as const));
}
