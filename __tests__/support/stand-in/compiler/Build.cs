using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

/// <summary>One build, from its sources to its exit status.</summary>
class Build(Options options)
{
    const string RuntimeConfig =
        """{"runtimeOptions":{"tfm":"net10.0","framework":{"name":"Microsoft.NETCore.App","version":"10.0.0"}}}""";

    readonly List<Problem> problems = [];
    readonly MemoryStream image = new();
    readonly MemoryStream? symbols = options.Debug ? new() : null;

    bool IsDotnet => options.Target == "dotnet";
    bool HasErrors => problems.Any(problem => options.SeverityOf(problem) == "error");

    public int Run()
    {
        CheckInputs();
        if (References.AreImported && IsDotnet) References.Import([.. options.References]);
        var translators = options.Sources.Distinct().ToDictionary(path => path, path => new Translator(path, problems));
        var compilation = Compilation(translators.Values.Select((translator, index) =>
            translator.Translate(options.GlobalNamespace ? "Global" : $"File{index}")));
        if (!HasErrors)
        {
            var errors = Compile(compilation).Where(found => found.Severity == DiagnosticSeverity.Error).ToList();
            var located = errors.Where(error => error.Location.IsInSource).ToList();
            problems.AddRange(located.Count > 0
                ? located.Select(error => translators[error.Location.SourceTree!.FilePath].Explain(error))
                : errors.Select(ExplainUnlocated));
        }

        problems.ForEach(Report);
        if (HasErrors) return 1;
        if (options.TypeCheckOnly) return 0;
        return options.Target switch
        {
            "wasm" => new WasmBackend().Write(compilation, options),
            "llvm" => new NativeBackend().Write(compilation, options),
            _ => WriteAssembly()
        };
    }

    void CheckInputs()
    {
        if (options is { Target: "wasm", IsExecutable: true, WasmLoader: null })
            throw new InputException("a wasm executable needs --wasm-loader");
        var missing = options.References.Where(path => !File.Exists(path)).ToList();
        if (missing.Count > 0)
            throw new InputException($"reference {(missing.Count == 1 ? "assembly" : "assemblies")} not found: {string.Join(", ", missing)}");
    }

    // The other targets read no assemblies: all but their built-in types must come from source libraries.
    CSharpCompilation Compilation(IEnumerable<SyntaxTree> trees) => CSharpCompilation.Create(
        Path.GetFileNameWithoutExtension(options.Output),
        IsDotnet ? trees.ToList() : [.. trees, CSharpSyntaxTree.ParseText(Backend<string>.Intrinsics)],
        (IsDotnet ? options.References : [typeof(object).Assembly.Location]).Select(path => MetadataReference.CreateFromFile(path)),
        new CSharpCompilationOptions(
            options.IsExecutable ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            deterministic: true));

    IEnumerable<Diagnostic> Compile(CSharpCompilation compilation) => options.TypeCheckOnly || !IsDotnet
        ? compilation.GetDiagnostics()
        : compilation.Emit(image, symbols, options: new(debugInformationFormat: DebugInformationFormat.PortablePdb)).Diagnostics;

    void Report(Problem problem)
    {
        if (options.SeverityOf(problem) is not { } severity) return;
        Console.Error.WriteLine(options.MSBuildDiagnostics ? problem.FormatForMSBuild(severity) : problem.Format(severity));
    }

    int WriteAssembly()
    {
        File.WriteAllBytes(options.Output, image.ToArray());
        if (symbols is not null) File.WriteAllBytes(Path.ChangeExtension(options.Output, "pdb"), symbols.ToArray());
        if (options.Library) return 0;
        File.WriteAllText(Path.ChangeExtension(options.Output, "runtimeconfig.json"), RuntimeConfig);
        if (OperatingSystem.IsWindows()) return 0;

        // The real compiler does not quote the path either, so one with a space fails the build.
        using var chmod = Process.Start("/bin/chmod", $"+x {options.Output}");
        chmod.WaitForExit();
        if (chmod.ExitCode != 0) Console.Error.WriteLine($"compiled, but could not make {options.Output} executable");
        return chmod.ExitCode;
    }

    static Problem ExplainUnlocated(Diagnostic error)
    {
        const string NoMainMethod = "CS5001";
        return new("internal", new(new(0, 0), new(0, 1)), error.Id == NoMainMethod
            ? "no entry point declared; add an 'entry()' function or build with --library"
            : error.GetMessage());
    }
}
