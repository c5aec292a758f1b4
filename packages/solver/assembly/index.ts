export {
  addSpectrumTo,
  getRuin,
  makeSteps,
  setClaims,
  setContour,
  setRuin,
  setSpectrum,
  setSurvival,
} from "./direct";
export { sumCurve } from "./curve";
export { drawInLayers } from "./draws";
export { multiplyRows } from "./product";
export { sumPoles } from "./poles";
export { advanceState, buildStep, testState } from "./step";
export { addWaves } from "./waves";
export { convolve } from "./convolution";
