// Its tag is not as cereal writes it, so it takes fast-xml-parser.

import { t, xml } from "cereal-ts";

console.log(xml.decode("<cereal><v note = 'a &amp; b'>7</v></cereal>", t.int32, { name: "v" }));
