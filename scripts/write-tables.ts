import * as fs from 'node:fs'
import { ACTION, actionWithInputs, README, readmeWithTables, reportSchemaText, SCHEMA } from './tables.js'

fs.writeFileSync(ACTION, await actionWithInputs())
fs.writeFileSync(README, await readmeWithTables())
fs.writeFileSync(SCHEMA, await reportSchemaText())
