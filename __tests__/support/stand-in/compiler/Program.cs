using System.Reflection;
using System.Text;

const string Usage = """
    usage: ghul-compiler [options] <source.ghul> ...

    A stand-in for the ghūl compiler.

      -G, --type-check             report diagnostics, and write nothing
          --library                build something with no entry point
          --target <name>          dotnet, wasm or llvm
      -o, --output <path>          where to write
          --build-server           build each response file that a line of stdin names
          @<file>                  more arguments
    """;

if (!args.Contains("--build-server")) return Run(args);

// The benchmark times a run in which servers get one test wrong. This names its folder.
var misbuilt = Environment.GetEnvironmentVariable("STAND_IN_MISBUILDS");

while (Console.In.ReadLine() is { } line and not "quit")
{
    if (line == "") continue;
    var status = 1;
    try
    {
        if (misbuilt is not null && File.ReadAllText(line).Contains(misbuilt))
            Console.Error.WriteLine("test.ghul: 1,1..1,2: warn: only a server says this");
        status = Run([$"@{line}"]);
    }
    catch (Exception exception)
    {
        Console.Error.WriteLine($"error: {exception.Message}");
    }
    Console.Error.Write($"\u0001build-done {status}\n");
}
return 0;

// All that a build knows is made here, so a server's builds share only compiled code.
static int Run(string[] given)
{
    var arguments = given.SelectMany(Options.Expand).ToList();
    // As in the real compiler, this drops any input that a server has read ahead.
    Console.InputEncoding = Console.OutputEncoding = new UTF8Encoding(false);
    if (arguments.Count == 0 || arguments.Any(argument => argument is "-h" or "--help" or "-?"))
    {
        var version = typeof(Options).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!;
        Console.WriteLine(arguments.Count == 0 ? $"ghūl {version.InformationalVersion} dotnet-jit" : Usage);
        return 0;
    }

    var status = 1;
    try
    {
        var options = new Options(arguments);
        options.Refusals.ForEach(refusal => Console.Error.WriteLine($"error: {refusal}"));
        if (options.Refusals.Count > 0) return 2;
        status = new Build(options).Run();
    }
    catch (Exception exception)
    {
        // The real compiler also ends with its marker after an exception.
        Console.Error.WriteLine(exception is InputException ? $"error: {exception.Message}" : exception);
    }
    Console.Error.WriteLine(status == 0 ? "*** succeeded ***" : "!!! failed !!!");
    return status;
}
