/** The multiplicative generator of Park and Miller, whose products are exact in a double. */
export function uniformFrom(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}
