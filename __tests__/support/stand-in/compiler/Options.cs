using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

/// <summary>A mistake in the command line, which is reported without a stack trace.</summary>
class InputException(string message) : Exception(message);

class Options
{
    static readonly string[] DefaultReferences =
        ["System.Console", "System.Runtime", "System.IO.FileSystem", "System.Collections", "System.Threading"];

    /// <summary>Options with a value that mean nothing to the little of ghūl that is compiled here.</summary>
    static readonly string[] IdleSettings =
        ["--version", "--target-framework", "--underscore-access", "--default-use", "--define", "--assembly-info-string"];

    readonly List<string> assemblies = [];
    readonly HashSet<string> libraryRoots = [];
    readonly Dictionary<string, string?> severities = [];
    readonly string? sdkReferenceFolder;
    readonly string? output;

    public List<string> Sources { get; } = [];
    public List<string> Refusals { get; } = [];
    public string Target { get; } = "dotnet";
    public string? WasmLoader { get; }
    public string? Optimise { get; }
    public bool Library { get; }
    public bool Debug { get; }
    public bool GlobalNamespace { get; }
    public bool TypeCheckOnly { get; }
    public bool MSBuildDiagnostics { get; }

    public Options(IEnumerable<string> arguments)
    {
        var remaining = new Queue<string>(arguments);
        while (remaining.TryDequeue(out var argument))
        {
            string Value() => remaining.TryDequeue(out var value) ? value.Trim() : throw new InputException($"{argument} needs a value");
            string OneOf(params string[] values) => Value() is var value && values.Contains(value)
                ? value
                : throw new InputException($"{argument} must be {string.Join(", ", values[..^1])} or {values[^1]}, not {value}");

            switch (argument)
            {
                case "--v3" or "--test-run" or "--dotnet": break;
                case var _ when IdleSettings.Contains(argument): Value(); break;
                case "--library": Library = true; break;
                case "--debug": Debug = true; break;
                case "--global-namespace": GlobalNamespace = true; break;
                case "--type-check" or "-G": TypeCheckOnly = true; break;
                case "--msbuild-diagnostics": MSBuildDiagnostics = true; break;
                case "--suppress" or "--warn-as-hint": SetSeverity(Value(), null); break;
                case "--warn-as-error": SetSeverity(Value(), "error"); break;
                case "--warn-as-info": SetSeverity(Value(), "info"); break;
                case "--target": Target = OneOf("dotnet", "wasm", "llvm"); break;
                case "--optimise": Optimise = OneOf("0", "1", "2", "3"); break;
                case "--wasm-loader": WasmLoader = Value(); break;
                case "--library-source": DeclareLibrary(Value()); break;
                case "--sdk-ref-path": sdkReferenceFolder = Value(); break;
                case "-a" or "--assembly": assemblies.Add(Value()); break;
                case "-o" or "--output": output = Value(); break;
                case ['-', ..]: Refusals.Add($"unknown option: {argument}"); break;
                case var _ when argument.EndsWith(".ghul"): Sources.Add(argument); break;
                default: Refusals.Add($"unrecognized argument: {argument}"); break;
            }
        }
    }

    public bool IsExecutable => !Library && !TypeCheckOnly;

    public string Output
    {
        get
        {
            var name = output ?? Path.GetFileNameWithoutExtension(Sources.FirstOrDefault("binary"));
            var extension = Target switch { "wasm" => ".wasm", "llvm" => "", _ => Library ? ".dll" : ".exe" };
            return Path.HasExtension(name) ? name : name + extension;
        }
    }

    public IEnumerable<string> References =>
        assemblies.Count > 0 || Target != "dotnet" ? assemblies : DefaultReferencePaths();

    /// <summary>Null for a warning that is not shown, as a source library's never are.</summary>
    public string? SeverityOf(Problem problem)
    {
        if (problem.WarningSlug is not { } slug) return "error";
        if (libraryRoots.Any(Path.GetFullPath(problem.File).StartsWith)) return null;
        return severities.GetValueOrDefault(slug, severities.GetValueOrDefault("all", "warn"));
    }

    /// <summary>Drops empty arguments, and puts the words of each response file in its place.</summary>
    public static IEnumerable<string> Expand(string argument) => argument switch
    {
        "" => [],
        ['@', .. var file] => Regex
            .Matches(File.ReadAllText(file), """ "(?<word>[^"]*)"? | '(?<word>[^']*)'? | (?<word>\S+) """, RegexOptions.IgnorePatternWhitespace)
            .SelectMany(match => Expand(match.Groups["word"].Value)),
        _ => [argument]
    };

    void SetSeverity(string slugs, string? severity)
    {
        foreach (var slug in slugs.Split(',')) severities[slug.Trim()] = severity;
    }

    /// <summary>A file is a library's by lying under its root, so roots cannot overlap.</summary>
    void DeclareLibrary(string value)
    {
        if (!Regex.IsMatch(value, "^[^@=]+@[^=]+=."))
            throw new InputException($"--library-source expects <name>@<version>=<root>, not '{value}'");
        var root = Path.GetFullPath(value[(value.IndexOf('=') + 1)..]) + Path.DirectorySeparatorChar;
        if (libraryRoots.FirstOrDefault(other => other != root && (other.StartsWith(root) || root.StartsWith(other))) is { } clash)
            throw new InputException($"library roots {clash} and {root} overlap");
        libraryRoots.Add(root);
    }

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
}
