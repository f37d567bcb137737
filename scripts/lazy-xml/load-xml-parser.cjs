// Only `require` loads synchronously, and only in CommonJS does every bundler follow it.

let parser;
module.exports = () => (parser ??= require("fast-xml-parser"));
