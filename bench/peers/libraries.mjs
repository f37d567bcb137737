// The peers are installed in this folder, so workloads that set one up themselves get it from here.

import "reflect-metadata";

export * as cbor from "cbor-x";
export * as transformer from "class-transformer";
export * as devalue from "devalue";
export * as msgpackr from "msgpackr";
export { SuperJSON } from "superjson";
