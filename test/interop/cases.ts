// The files that the program in cpp/ writes. Each file in groups/ mirrors its namesake there.

import { containers } from "./groups/containers";
import { graphs } from "./groups/graphs";
import type { Fixture } from "./groups/group";
import { hooks } from "./groups/hooks";
import { options } from "./groups/options";
import { scalars } from "./groups/scalars";
import { state } from "./groups/state";

export { carriageReturnXml } from "./groups/scalars";
export { chain } from "./groups/state";

export const fixtures: Fixture[] = [scalars, containers, hooks, graphs, state, options].flat(2);
