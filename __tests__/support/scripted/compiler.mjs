/* global process */
import { build } from './build.mjs'
import { HAS_SERVERS } from './options.mjs'

const args = process.argv.slice(2)
if (HAS_SERVERS && args.includes('--build-server')) await (await import('./servers.mjs')).serveBuilds()
else if (args.includes('--fork-server')) await (await import('./servers.mjs')).serveForks(args)
else process.exitCode = await build(args, process.env.SCRIPTED_FORKED !== undefined)
