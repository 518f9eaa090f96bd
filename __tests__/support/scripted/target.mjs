/* global process */
import { isDue, STEPS } from './steps.mjs'

const [binary, ...args] = process.argv.slice(2)
const { library, steps } = JSON.parse(process.getBuiltinModule('node:fs').readFileSync(binary, 'utf8'))
if (library) throw new Error(`${binary} is a library, and has no entry point`)
for (const step of steps) if (isDue(step)) await STEPS[step.name](step.text, args)
