// Its xml:space is not as cereal writes it, so it takes fast-xml-parser.

import { t, xml } from "cereal-ts";

console.log(xml.decode("<cereal><v xml:space = 'default'>7</v></cereal>", t.int32, { name: "v" }));
