export const layer = (distribution, terms) => ({ kind: "layer", distribution, ...terms });
export const scaled = (distribution, factor) => ({ kind: "scaled", distribution, factor });
export const shifted = (distribution, amount) => ({ kind: "shifted", distribution, amount });
export const spliced = (body, tail, at, tail_share?) => ({ kind: "spliced", body, tail, at, tail_share });
export const uniform = (min, max) => ({ kind: "uniform", min, max });
