using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

const string RuntimeConfig =
    """{"runtimeOptions":{"tfm":"net10.0","framework":{"name":"Microsoft.NETCore.App","version":"10.0.0"}}}""";

Console.OutputEncoding = new UTF8Encoding(false);
if (args.Length == 0)
{
    var version = typeof(Options).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!;
    Console.WriteLine($"ghūl {version.InformationalVersion}");
    return 0;
}

var succeeded = false;
try
{
    succeeded = Build(new Options(args));
}
catch (Exception exception)
{
    // The real compiler also ends with its marker after an exception.
    Console.Error.WriteLine(exception);
}
Console.Error.WriteLine(succeeded ? "*** succeeded ***" : "!!! failed !!!");
return succeeded ? 0 : 1;

static bool Build(Options options)
{
    var missing = options.References.Where(path => !File.Exists(path)).ToList();
    if (missing.Count > 0)
    {
        var noun = missing.Count == 1 ? "assembly" : "assemblies";
        Console.Error.WriteLine($"error: reference {noun} not found: {string.Join(", ", missing)}");
        return false;
    }

    var problems = new List<Problem>();
    var translators = options.Sources.Distinct().ToDictionary(path => path, path => new Translator(path, problems));
    var trees = translators.Values.Select((translator, index) => translator.Translate($"File{index}")).ToList();
    using var image = new MemoryStream();
    if (!problems.Any(problem => problem.IsError))
    {
        var errors = Compile(options, trees, image).Where(found => found.Severity == DiagnosticSeverity.Error).ToList();
        var located = errors.Where(error => error.Location.IsInSource).ToList();
        problems.AddRange(located.Count > 0
            ? located.Select(error => translators[error.Location.SourceTree!.FilePath].Explain(error))
            : errors.Select(ExplainUnlocated));
    }

    problems.ForEach(problem => Console.Error.WriteLine(problem.Format(options.MSBuildDiagnostics)));
    if (problems.Any(problem => problem.IsError)) return false;
    if (options.TypeCheckOnly) return true;

    File.WriteAllBytes(options.Output, image.ToArray());
    if (!options.Library) File.WriteAllText(Path.ChangeExtension(options.Output, "runtimeconfig.json"), RuntimeConfig);
    return true;
}

static IEnumerable<Diagnostic> Compile(Options options, List<SyntaxTree> trees, Stream image)
{
    var needsEntry = !options.Library && !options.TypeCheckOnly;
    var kind = needsEntry ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary;
    var compilation = CSharpCompilation.Create(
        Path.GetFileNameWithoutExtension(options.Output),
        trees,
        options.References.Select(path => MetadataReference.CreateFromFile(path)),
        new CSharpCompilationOptions(kind, optimizationLevel: OptimizationLevel.Release, deterministic: true));
    return options.TypeCheckOnly ? compilation.GetDiagnostics() : compilation.Emit(image).Diagnostics;
}

static Problem ExplainUnlocated(Diagnostic error)
{
    const string NoMainMethod = "CS5001";
    return new("internal", new(new(0, 0), new(0, 1)), error.Id == NoMainMethod
        ? "no entry point declared; add an 'entry()' function or build with --library"
        : error.GetMessage());
}
