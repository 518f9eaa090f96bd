/* global process, setInterval */
const fs = process.getBuiltinModule('node:fs')

const AsyncFunction = (async () => {}).constructor

export const write = (stream, text) => new Promise((done) => stream.write(text, done))

/** The first word, and what follows the space after it. */
export function firstWord(text) {
  const [word, ...rest] = text.split(' ')
  return [word, rest.join(' ')]
}

export const STEPS = {
  print: (text) => write(process.stdout, `${text}\n`),
  eprint: (text) => write(process.stderr, `${text}\n`),
  random: () => STEPS.print(Math.random()),
  echo: async () => {
    for await (const chunk of process.stdin) await write(process.stdout, chunk)
  },
  args: (_, args) => STEPS.print(args.join('|')),
  cat: (name) => write(process.stdout, fs.readFileSync(name)),
  extern: (name) => Promise.reject(new Error(`only a wasm program can call the extern ${name}`)),
  write: (text) => fs.writeFileSync(firstWord(text)[0], `${firstWord(text)[1]}\n`),
  png: async (text) => fs.writeFileSync(firstWord(text)[0], (await import('./png.mjs')).png(firstWord(text)[1])),
  exit: (status) => process.exit(Number(status)),
  crash: () => process.kill(process.pid, 'SIGKILL'),
  hang: () => new Promise(() => setInterval(() => undefined, 60_000)),
  js: (code, args, folder = process.cwd()) => {
    const require = process.getBuiltinModule('node:module').createRequire(import.meta.url)
    return new AsyncFunction('require', 'fs', 'args', 'folder', code)(require, fs, args, folder)
  }
}

/** Whether a step's turn has come, going by its `once` or `again` and the marks left in SCRIPTED_STATE. */
export function isDue({ when, path, line }) {
  if (!when) return true
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256')
  const mark = `${process.env.SCRIPTED_STATE}/${hash.update(`${path} ${line}`).digest('hex')}`
  const isFirst = !fs.existsSync(mark)
  fs.writeFileSync(mark, '')
  return isFirst === (when === 'once')
}
