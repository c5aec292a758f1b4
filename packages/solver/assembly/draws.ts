// AssemblyScript: `drawWords` of `numerics/random.ts` and the first loop of `numerics/ziggurat.ts` in one, to the bit.

const TWO_TO_MINUS_53: f64 = 1.1102230246251565e-16;

/**
 * Writes `count` draws, and moves the `state` on. For each draw that may lie over the density, `undecided` gets
 * 256 times its index plus its layer. Returns how many those are.
 */
export function drawInLayers(state: usize, edges: usize, draws: usize, count: i32, undecided: usize): i32 {
  let first = load<u32>(state);
  let second = load<u32>(state, 4);
  let third = load<u32>(state, 8);
  let fourth = load<u32>(state, 12);
  let next = undecided;
  for (let index = 0; index < count; index++) {
    const high = rotl<u32>(second * 5, 7) * 9;
    let shifted = second << 9;
    third ^= first;
    fourth ^= second;
    second ^= third;
    first ^= fourth;
    third ^= shifted;
    fourth = rotl<u32>(fourth, 11);

    const low = rotl<u32>(second * 5, 7) * 9;
    shifted = second << 9;
    third ^= first;
    fourth ^= second;
    second ^= third;
    first ^= fourth;
    third ^= shifted;
    fourth = rotl<u32>(fourth, 11);

    const layer = low & 0xff;
    const at = edges + 32 * <usize>layer;
    const place = f64((i64(high ^ 0x80000000) << 21) | i64((low >> 11) | 1)) * TWO_TO_MINUS_53;
    const x = load<f64>(at) + place * load<f64>(at, 8);
    store<f64>(draws + 8 * <usize>index, x);
    if (x > load<f64>(at, 16) && x < load<f64>(at, 24)) continue;
    store<u32>(next, (index << 8) | layer);
    next += 4;
  }
  store<u32>(state, first);
  store<u32>(state, second, 4);
  store<u32>(state, third, 8);
  store<u32>(state, fourth, 12);
  return i32((next - undecided) >> 2);
}
