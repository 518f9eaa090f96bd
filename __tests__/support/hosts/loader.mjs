/* global Buffer, process, URL, WebAssembly */
// A stand-in for ghul-runtime's loader. The compiler copies it beside a module, which it finds by its own name.
import fs from 'node:fs'

const beside = (ending) => new URL(import.meta.url.replace(/\.mjs$/, ending))

// A module holds a string as its place in this list.
const strings = []
const keep = (bytes) => strings.push(Buffer.from(bytes)) - 1

const host = {
  text: (start, length) => keep(new Uint8Array(instance.exports.memory.buffer, start, length)),
  digits: (number) => keep(String(number)),
  join: (first, second) => keep(Buffer.concat([strings[first], strings[second]])),
  arguments: () => keep(process.argv.slice(2).join('|')),
  read_input: () => keep(fs.readFileSync(0)),
  read_file: (name) => keep(fs.readFileSync(strings[name])),
  write_file: (name, content) => fs.writeFileSync(strings[name], strings[content]),
  write: (text, stream) => fs.writeSync(stream, strings[text]),
  exit: (status) => process.exit(status)
}

const externs = fs.existsSync(beside('.externs.mjs')) ? await import(beside('.externs.mjs')) : {}
const imports = { 'ghul:host': host, 'ghul:extern': externs }
const module = fs.readFileSync(process.env.HOSTED_MODULE ?? beside('.wasm'))
const { instance } = await WebAssembly.instantiate(module, imports)
try {
  instance.exports._start()
} catch (error) {
  fs.writeSync(2, `Unhandled exception. ${error}\n`)
  process.exitCode = 134
}
