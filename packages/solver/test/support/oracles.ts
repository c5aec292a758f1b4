// Ways to a probability of ruin that share nothing with the solver. Slow, and only for small problems.

function poissonMasses(mean, count) {
  const masses = [Math.exp(-mean)];
  for (let k = 1; k < count; k++) masses.push((masses[k - 1] * mean) / k);
  return masses;
}

/**
 * Erlang claims under any h(t). A claim uses up `shape` points of a Poisson process on the money axis, and the
 * premium brings in new ones, so the points in hand are a birth and death chain that is ruined below 0.
 * `h` is smooth between the `breaks`; `slope` is its derivative, and `rate` that of the claims at a time.
 */
export function ruinByChain({ h, slope, breaks = [], horizon, rate, shape = 1, scale = 1, steps = 2000 }) {
  const size = Math.ceil(h(horizon) / scale + 10 * Math.sqrt(h(horizon) / scale) + 30);
  // The last entry collects ruin.
  let state = [1, ...new Array(size).fill(0)];
  const receive = (amount) => {
    const gained = poissonMasses(amount / scale, size);
    state = state.map((mass, n) =>
      n === size ? mass : gained.slice(0, n + 1).reduce((sum, p, k) => sum + p * state[n - k], 0),
    );
  };
  const change = (time, at) => {
    const [birth, death] = [slope(time) / scale, rate(time)];
    const result = at.map((mass, n) => (n === size ? 0 : birth * (at[n - 1] ?? 0) - (birth + death) * mass));
    for (let n = 0; n < size; n++) result[n < shape ? size : n - shape] += death * at[n];
    return result;
  };
  const times = [0, ...breaks, horizon];
  const inside = 1e-13;
  for (let piece = 0; piece + 1 < times.length; piece++) {
    const [start, end] = [times[piece] + inside, times[piece + 1] - inside];
    receive(h(start) - (piece === 0 ? 0 : h(start - 2 * inside)));
    const dt = (end - start) / steps;
    for (let k = 0; k < steps; k++) {
      const time = start + k * dt;
      const along = (direction, share) => state.map((mass, n) => mass + share * dt * direction[n]);
      const k1 = change(time, state);
      const k2 = change(time + dt / 2, along(k1, 0.5));
      const k3 = change(time + dt / 2, along(k2, 0.5));
      const k4 = change(time + dt, along(k3, 1));
      state = state.map((mass, n) => mass + (dt * (k1[n] + 2 * k2[n] + 2 * k3[n] + k4[n])) / 6);
    }
  }
  return state[size];
}

/**
 * Survival with whole-number claims, forward in time by sums of positive terms. Each period is
 * [expected claims, the most that the claims so far may be at its end].
 */
export function survivalByConvolution(claimMasses, periods) {
  let total = [1];
  for (const [load, most] of periods) {
    const added = [Math.exp(-load * (1 - claimMasses[0]))];
    for (let n = 1; n <= most; n++) {
      let sum = 0;
      for (let j = 1; j <= Math.min(n, claimMasses.length - 1); j++) sum += j * claimMasses[j] * added[n - j];
      added.push((load * sum) / n);
    }
    total = added.map((_, n) =>
      total.reduce((sum, mass, k) => (k <= n ? sum + mass * added[n - k] : sum), 0),
    );
  }
  return total.reduce((sum, mass) => sum + mass, 0);
}

/** Where a falling function crosses a level. */
export function crossing(f, level, low, high) {
  for (let step = 0; step < 64; step++) {
    const middle = (low + high) / 2;
    if (f(middle) > level) low = middle;
    else high = middle;
  }
  return high;
}
