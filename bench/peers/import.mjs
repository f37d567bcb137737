// Prints the milliseconds that importing a package takes. It lies here, where the peers are found.

const start = performance.now();
await import(process.argv[2]);
const elapsed = performance.now() - start;
console.log(elapsed);
