import * as fs from 'node:fs'
import { ACTION, actionWithInputs, README, readmeWithTables } from './tables.js'

fs.writeFileSync(ACTION, await actionWithInputs())
fs.writeFileSync(README, await readmeWithTables())
