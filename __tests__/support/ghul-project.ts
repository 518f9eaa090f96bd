import { fileURLToPath } from 'node:url'
import { buildStandIn, escapeXml, STAND_IN_VERSION } from './stand-in.js'

const TARGETS = fileURLToPath(new URL('stand-in/stand-in.targets', import.meta.url))

interface GhulProjectOptions {
  assemblyName?: string
  /** MSBuild's `OutputPath`, to which the SDK adds `net10.0/`. */
  outputPath?: string
}

/** The text of a `.ghulproj` that builds the `*.ghul` beside it through the stand-in, with no package to restore. */
export function ghulProject({ assemblyName = 'binary', outputPath }: GhulProjectOptions = {}): string {
  const outputProperty = outputPath === undefined ? '' : `\n    <OutputPath>${escapeXml(outputPath)}</OutputPath>`
  return `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <AssemblyName>${escapeXml(assemblyName)}</AssemblyName>${outputProperty}
  </PropertyGroup>
  <ItemGroup>
    <GhulSources Include="*.ghul" />
    <Reference Include="ghul-runtime" HintPath="${escapeXml(buildStandIn().runtimeDll)}" />
  </ItemGroup>
  <Import Project="${escapeXml(TARGETS)}" />
</Project>
`
}

/**
 * The text of a `.ghulproj` as people write them, which can be built directly too. It needs the stand-in's
 * `runtimeFeed` among the NuGet sources. `properties` and `items` are XML.
 */
export function packagedProject({ properties = '', items = '' } = {}): string {
  return `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <AssemblyName>binary</AssemblyName>${properties}
  </PropertyGroup>
  <ItemGroup>
    <GhulSources Include="*.ghul" />
    <PackageReference Include="ghul.runtime" Version="${STAND_IN_VERSION}" />${items}
  </ItemGroup>
</Project>
`
}
