/* global process */
import { isDue, STEPS } from './steps.mjs'

const fs = process.getBuiltinModule('node:fs')

const [binary, ...args] = process.argv.slice(2)

/** Fails as dotnet does. */
function refuse(status, message) {
  fs.writeSync(2, `${message}\n`)
  process.exit(status)
}

if (!fs.existsSync(binary)) refuse(129, `The application to execute does not exist: '${binary}'`)
const { library, needsRuntime, steps } = JSON.parse(fs.readFileSync(binary, 'utf8'))
if (library) refuse(134, `Unhandled exception. ${binary} is a library, and has no entry point.`)
if (!fs.existsSync(binary.replace(/\.\w+$/, '.runtimeconfig.json')))
  refuse(131, `A fatal error was encountered. ${binary} has no runtimeconfig.json.`)
if (needsRuntime && !fs.existsSync(binary.replace(/[^\\/]*$/, 'ghul-runtime.dll')))
  refuse(134, 'Unhandled exception. Could not load ghul-runtime.')
for (const step of steps) if (isDue(step)) await STEPS[step.name](step.text, args)
