// The configuration, the workflow and the .gitignore lines of a repository.
import path from 'node:path'
import { relativePosix } from '../../common/paths.js'
import { DEFAULT_TESTS } from '../../model/options.js'
import { TARGETS } from '../../model/target.js'
import { portableCommand } from '../../report/shell-words.js'
import type { Configuration } from '../../suite/configuration.js'
import { generatedNames } from '../../suite/file-kinds.js'
import { FAILED_MARKER } from '../../suite/folder.js'
import { FORMATTED_FOLDER } from '../../suite/generated-files.js'
import { PROJECT_FRAMEWORK } from '../../suite/project-file.js'
import { findLocalTool, localTools } from '../../suite/tool-manifest.js'
import type { Repository } from './project.js'
import { jsonText } from './test-files.js'

const CONFIGURATIONS = {
  compiler: { compiler: { publish: 'publish' }, runtime: 'beside-compiler' },
  library: { build: 'msbuild' }
}

export function configurationText({ folder, projects: [project] }: Repository): string {
  const ghul = findLocalTool(folder, 'ghul.cli') ? 'dotnet ghul' : 'ghul'
  const keys = project?.kind === 'ghul-cli' ? { build: 'ghul-cli', ghul } : project && CONFIGURATIONS[project.kind]
  return jsonText({ default: 'local', configurations: { local: keys ?? { build: 'compiler' } } })
}

/** The commands that must run in the repository's folder before its tests can. */
export function preparationOf({ folder, projects: [project] }: Repository, { build, ghul }: Configuration): string[] {
  if (build === 'ghul-cli') return ghul === 'ghul' ? ['dotnet tool install --global ghul.cli'] : []
  if (project?.kind !== 'compiler') return []
  const publish = portableCommand(['dotnet', 'publish', relativePosix(folder, project.file), '--output', 'publish'])
  return [...(localTools(folder).length > 0 ? ['dotnet tool restore'] : []), publish]
}

/** `directory` is from the checkout's root, and `suites` are from there. */
export function workflowText(directory: string, suites: string[], commands: string[]): string {
  const inDirectory = directory === '.' ? [] : [`working-directory: ${yamlText(directory)}`]
  const inputs = [...inDirectory, ...(suites.join() === DEFAULT_TESTS ? [] : [`tests: ${yamlText(suites.join('\n'))}`])]
  const setUpDotnet = ['- uses: actions/setup-dotnet@v5', '  with:', `    dotnet-version: ${PROJECT_FRAMEWORK}.x`]
  const steps = [
    '- uses: actions/checkout@v7',
    ...(commands.length > 0 ? setUpDotnet : []),
    ...commands.flatMap((command) => [`- run: ${yamlText(command)}`, ...inDirectory.map((line) => `  ${line}`)]),
    '- uses: ghul/test-action@v1',
    ...(inputs.length > 0 ? ['  with:', ...inputs.map((line) => `    ${line}`)] : [])
  ]
  return `name: ghūl tests
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
${steps.map((line) => `      ${line}\n`).join('')}`
}

function yamlText(text: string): string {
  return /^[a-z][\w./ -]*[\w.]$/i.test(text) && !/^(true|false|null)$/i.test(text) ? text : JSON.stringify(text)
}

/** The lines that ignore what runs leave. A name that a test's own folder may have is narrowed, or left out. */
export function ignoreLines({ folder, projects: [project] }: Repository, suites: string[]): string[] {
  const narrowed: Record<string, string[]> = {
    'out/': project?.kind === 'ghul-cli' ? TARGETS.map((target) => `out/${target}*/`) : [],
    [`${FORMATTED_FOLDER}/`]: []
  }
  const names = generatedNames().flatMap((name) => narrowed[name] ?? name)
  const inSuites = suites.flatMap((suite) => {
    const below = `${anchored(suite)}**/`
    return [...names.map((name) => below + name), `!${below}${FAILED_MARKER}/`]
  })
  if (!project || project.kind === 'ghul-cli') return inSuites
  // The tests build the project too.
  const own = anchored(relativePosix(folder, path.dirname(project.file)))
  const built = [`${own}bin/Debug/`, `${own}obj/`]
  return [...inSuites, ...built, ...(project.kind === 'compiler' ? [`${own}bin/Release/`, '/publish/'] : [])]
}

function anchored(folder: string): string {
  return folder === '.' ? '/' : `/${folder.replace(/[*?[\\]/g, '\\$&')}/`
}
