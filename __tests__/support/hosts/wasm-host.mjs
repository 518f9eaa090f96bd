/* global process */
// A stand-in for a `wasm_host`, which is given the module itself and has no use for the loader beside it.
import fs from 'node:fs'

const [module] = process.argv.splice(2, 1)
if (!module.endsWith('.wasm')) throw new Error(`${module} is not a module`)
fs.writeSync(2, 'run by the wasm host\n')
process.env.HOSTED_MODULE = module
await import('./loader.mjs')
