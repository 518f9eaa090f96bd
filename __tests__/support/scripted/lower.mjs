/* global Buffer */
import { InputError } from './options.mjs'
import { firstWord } from './steps.mjs'

// A call is `[function, ...arguments]`. An argument is a number, bytes or another call.
const line = (text) => Buffer.from(`${text}\n`)
const print = (value) => ['write', value, 1]
const printLine = (value) => print(['join', value, line('')])
const save = (text, content) => ['write_file', Buffer.from(firstWord(text)[0]), content]

const CALLS = {
  print: (text) => print(line(text)),
  eprint: (text) => ['write', line(text), 2],
  echo: () => print(['read_input']),
  cat: (name) => print(['read_file', Buffer.from(name)]),
  args: () => printLine(['arguments']),
  write: (text) => save(text, line(firstWord(text)[1])),
  png: async (text) => save(text, (await import('./png.mjs')).png(firstWord(text)[1])),
  extern: (name) => printLine(['digits', [`extern_${name}`]]),
  exit: (status) => ['exit', Number(status)],
  crash: () => ['crash'],
  hang: () => ['hang']
}

/** A program's steps as calls to its host: the loader, or the runtime that ghul-llvm carries. */
export function lower(steps) {
  return Promise.all(
    steps.map(({ name, text, when }) => {
      if (when || !CALLS[name]) throw new InputError(`${when ?? name} can be compiled only for dotnet`)
      return CALLS[name](text)
    })
  )
}

/** Bytes for a string literal, each in hexadecimal after `escape`. */
export const escaped = (bytes, escape) => bytes.toString('hex').replace(/../g, `${escape}$&`)
