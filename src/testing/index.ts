export { assertRoundTrip } from "./round-trip.js";
export { assertStillLoads } from "./still-loads.js";
