using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

class Options
{
    static readonly string[] DefaultReferences =
        ["System.Console", "System.Runtime", "System.IO.FileSystem", "System.Collections", "System.Threading"];

    readonly List<string> assemblies = [];
    readonly string? sdkReferenceFolder;
    readonly string? output;

    public List<string> Sources { get; } = [];
    public bool Library { get; }
    public bool TypeCheckOnly { get; }
    public bool MSBuildDiagnostics { get; }

    public Options(string[] arguments)
    {
        var remaining = new Queue<string>(arguments.SelectMany(Expand));
        while (remaining.TryDequeue(out var argument))
        {
            switch (argument)
            {
                case "" or "--v3" or "--test-run" or "--dotnet": break;
                case "--library": Library = true; break;
                case "--type-check" or "-G": TypeCheckOnly = true; break;
                case "--msbuild-diagnostics": MSBuildDiagnostics = true; break;
                case "--sdk-ref-path": sdkReferenceFolder = remaining.Dequeue(); break;
                case "-a": assemblies.Add(remaining.Dequeue()); break;
                case "-o": output = remaining.Dequeue(); break;
                case ['-', ..]: Console.Error.WriteLine($"warning: ignoring unknown option: {argument}"); break;
                case var _ when argument.EndsWith(".ghul"): Sources.Add(argument); break;
                default: Console.Error.WriteLine($"warning: ignoring unrecognized argument: {argument}"); break;
            }
        }
    }

    public string Output
    {
        get
        {
            var name = output ?? Path.GetFileNameWithoutExtension(Sources.FirstOrDefault("binary"));
            return name.Contains('.') ? name : name + (Library ? ".dll" : ".exe");
        }
    }

    public IEnumerable<string> References => assemblies.Count > 0 ? assemblies : DefaultReferencePaths();

    IEnumerable<string> DefaultReferencePaths()
    {
        var folder = sdkReferenceFolder ?? NewestReferenceFolder();
        return DefaultReferences
            .Select(name => Path.Combine(folder, $"{name}.dll"))
            .Append(Path.Combine(AppContext.BaseDirectory, "ghul-runtime.dll"));
    }

    static string NewestReferenceFolder()
    {
        var packs = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../packs/Microsoft.NETCore.App.Ref");
        var newest = Directory.GetDirectories(packs, "10.0.*")
            .MaxBy(pack => Version.TryParse(Path.GetFileName(pack), out var version) ? version : null);
        return Path.Combine(newest ?? packs, "ref", "net10.0");
    }

    static IEnumerable<string> Expand(string argument) => argument.StartsWith('@')
        ? Regex.Matches(File.ReadAllText(argument[1..]), """ "(?<word>[^"]*)" | '(?<word>[^']*)' | (?<word>\S+) """,
            RegexOptions.IgnorePatternWhitespace).SelectMany(match => Expand(match.Groups["word"].Value))
        : [argument];
}
