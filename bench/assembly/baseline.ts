// AssemblyScript. What one would write without Ruin: Figure 5b of Dimitrova, Kaishev and Zhao (2016) by plain
// simulation. It compiles to about the speed of the same lines in C, and needs no C compiler.

/* eslint-disable no-loss-of-precision -- These are 64-bit integers. */
let older: u64 = 0x9e3779b97f4a7c15;
let newer: u64 = 0xd1b54a32d192ed03;
/* eslint-enable no-loss-of-precision */

/** By inversion, from 53 bits of xorshift128+ (Vigna, 2017). */
function exponential(): f64 {
  const mixed = older ^ (older << 23);
  older = newer;
  newer = mixed ^ older ^ (mixed >> 17) ^ (older >> 26);
  return -Math.log((f64(i64((older + newer) >> 11)) + 0.5) / 9007199254740992.0);
}

/** The share of the paths that are ruined. */
export function simulatePlainly(paths: i32): f64 {
  let ruined = 0;
  for (let path = 0; path < paths; path++) {
    const factor = exponential();
    let total = 0.0;
    for (let time = exponential(); time <= 5; time += exponential()) {
      total += 2 * (Math.sqrt(Math.sqrt(1 + exponential() / factor)) - 1);
      if (total > 5 + time) {
        ruined++;
        break;
      }
    }
  }
  return f64(ruined) / paths;
}
