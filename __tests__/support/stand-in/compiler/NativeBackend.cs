using System.ComponentModel;
using System.Diagnostics;
using System.Text;

/// <summary>Writes C where the real compiler writes LLVM's text, and has the stand-in ghul-llvm link it.</summary>
class NativeBackend : Backend<string>
{
    protected override string Number(int value) => $"({value})";
    protected override string Get(int variable) => $"v{variable}";
    protected override string Set(int variable, string value) => $"v{variable} = {value};\n";
    protected override string Binary(string symbol, string left, string right) => $"({left} {symbol} {right})";
    protected override string Choose(string condition, string then, string otherwise) => $"({condition} ? {then} : {otherwise})";
    protected override string Call(int function, string[] arguments) => $"f{function}({string.Join(", ", arguments)})";
    protected override string CallHost(string name, params string[] arguments) => $"host_{name}({string.Join(", ", arguments)})";
    protected override string Discard(string value) => $"{value};\n";
    protected override string Return(string value) => $"return {value};\n";
    protected override string Sequence(params string[] statements) => $"{{\n{string.Concat(statements)}}}\n";
    protected override string If(string condition, string then, string otherwise) => $"if ({condition}) {then} else {otherwise}";
    protected override string While(string condition, string body) => $"while ({condition}) {body}";

    protected override string Text(string value)
    {
        var bytes = Encoding.UTF8.GetBytes(value);
        return CallHost("text", $"\"{string.Concat(bytes.Select(each => $"\\x{each:x2}"))}\"", Number(bytes.Length));
    }

    protected override int Write(List<Function> functions, int entry, Options options)
    {
        IEnumerable<string> Declare(int from, int to) => Enumerable.Range(from, to - from).Select(variable => $"int {Get(variable)}");
        var heads = functions.Select((function, index) => $"int {Call(index, [.. Declare(0, function.Parameters)])}").ToList();
        var module = string.Concat(heads.Select(Discard)) + string.Concat(heads.Zip(functions, (head, function) =>
            head + Sequence([.. Declare(function.Parameters, function.Variables).Select(Discard), function.Body])));
        if (options.IsExecutable) return Link($"{module}void entry(void) {{ f{entry}(); }}\n", options);
        File.WriteAllText(options.Output, module);
        return 0;
    }

    static int Link(string module, Options options)
    {
        var linker = Environment.GetEnvironmentVariable("GHUL_LLVM") is { Length: > 0 } named ? named : "ghul-llvm";
        string[] arguments = [$"-O{options.Optimise ?? (options.Debug ? "0" : "2")}", "-o", options.Output];
        try
        {
            using var link = Process.Start(new ProcessStartInfo(linker, arguments) { RedirectStandardInput = true, RedirectStandardError = true })!;
            link.StandardInput.Write(module);
            link.StandardInput.Close();
            var complaint = link.StandardError.ReadToEnd();
            link.WaitForExit();
            if (link.ExitCode == 0) return 0;
            Console.Error.WriteLine($"error: {linker} failed: {complaint.Trim()}");
        }
        catch (Win32Exception exception)
        {
            Console.Error.WriteLine($"error: could not run {linker}: {exception.Message}");
        }
        return 2;
    }
}
