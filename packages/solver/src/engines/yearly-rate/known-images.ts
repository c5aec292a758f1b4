import { invertInPlace } from "../../numerics/matrix";
import { addScaled } from "../../numerics/small-arrays";

/**
 * A costly linear map, which remembers what it made of an orthonormal basis of all that it was given. The profiles of
 * many years and horizons differ in only some tens of directions, so most of them cost no new year.
 */
export class KnownImages {
  private readonly basis: Float64Array[] = [];
  private readonly images: Float64Array[] = [];

  /** A part of a vector is left out if the sizes of its entries add up to no more than `negligible`. */
  constructor(
    private readonly map: (vector: Float64Array) => Float64Array,
    private readonly negligible: number,
  ) {}

  of(vector: Float64Array): Float64Array {
    const shares = this.sharesOf(vector);
    return combination(this.images, shares, vector.length);
  }

  /**
   * Better and better values of the x that is `start` plus its own image, each with what it misses that by. They lie in
   * the span of the repeated images of `start` (Arnoldi, 1951), which must be the first that the map is given.
   */
  *fixedPoints(start: Float64Array): Generator<{ point: Float64Array; miss: Float64Array }> {
    const { basis, images } = this;
    const [length] = this.sharesOf(start);
    for (const columns: number[][] = []; columns.length < images.length;) {
      const size = columns.push(this.sharesOf(images[columns.length]));
      const matrix = new Float64Array(size * size).map((_, k) => {
        const [i, j] = [Math.floor(k / size), k % size];
        return (i === j ? 1 : 0) - (columns[j][i] ?? 0);
      });
      invertInPlace(matrix, size);
      const shares = columns.map((_, i) => length * matrix[i * size]);
      const [point, image] = [basis, images].map((vectors) => combination(vectors, shares, start.length));
      yield { point, miss: start.map((entry, j) => entry + image[j] - point[j]) };
    }
  }

  private sharesOf(vector: Float64Array): number[] {
    const { basis } = this;
    const rest = vector.slice();
    const shares = basis.map(() => 0);
    // One pass would leave a small rest far from orthogonal.
    for (let pass = 0; pass < 2; pass++) {
      basis.forEach((direction, i) => {
        const share = dot(direction, rest);
        shares[i] += share;
        addScaled(rest, direction, -share);
      });
    }
    const size = rest.reduce((total, entry) => total + Math.abs(entry), 0);
    if (!(size > this.negligible) || basis.length === rest.length) return shares;
    const length = Math.sqrt(dot(rest, rest));
    const direction = rest.map((entry) => entry / length);
    this.images.push(this.map(direction));
    basis.push(direction);
    return [...shares, length];
  }
}

function dot(one: Float64Array, other: Float64Array): number {
  let total = 0;
  for (let j = 0; j < one.length; j++) total += one[j] * other[j];
  return total;
}

function combination(
  vectors: readonly Float64Array[],
  shares: readonly number[],
  length: number,
): Float64Array {
  const total = new Float64Array(length);
  shares.forEach((share, i) => addScaled(total, vectors[i], share));
  return total;
}
