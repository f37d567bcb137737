// Saves and loads a chain, and prints how much of it came back. Arguments: a format and a length.

import { formats, roundTrip } from "../support/formats";
import { Link, chain } from "./chain";

const { format } = formats.find(({ name }) => name === process.argv[2]);
let link = roundTrip(format, chain(Number(process.argv[3])), Link);
let inOrder = 0;
for (; link?.n === inOrder; link = link.next) inOrder++;
console.log(JSON.stringify({ inOrder, end: link && link.n }));
