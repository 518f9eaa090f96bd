using System.Text;

/// <summary>Writes a module in WebAssembly's binary format, and copies the loader beside it.</summary>
class WasmBackend : Backend<byte[]>
{
    const byte Block = 0x02, Loop = 0x03, Test = 0x04, Else = 0x05, End = 0x0b, Branch = 0x0c, BranchIf = 0x0d;
    const byte Leave = 0x0f, Invoke = 0x10, Drop = 0x1a, LocalGet = 0x20, LocalSet = 0x21, Constant = 0x41, IsZero = 0x45;
    const byte NoValue = 0x40, Signature = 0x60, I32 = 0x7f, FunctionKind = 0, MemoryKind = 2;
    const int PageSize = 65536;

    enum Section : byte { Types = 1, Imports = 2, Functions = 3, Memory = 5, Exports = 7, Code = 10, Data = 11 }

    static readonly Dictionary<string, byte> Operators = new()
    {
        ["=="] = 0x46, ["!="] = 0x47, ["<"] = 0x48, [">"] = 0x4a, ["<="] = 0x4c, [">="] = 0x4e,
        ["+"] = 0x6a, ["-"] = 0x6b, ["*"] = 0x6c, ["/"] = 0x6d, ["%"] = 0x6f
    };
    static readonly List<(string Name, int Parameters)> Imports = [("text", 2), ("digits", 1), ("join", 2), ("write", 2)];

    readonly List<byte> data = [];

    protected override byte[] Number(int value) => [Constant, .. Leb(value)];
    protected override byte[] Get(int variable) => [LocalGet, .. Leb(variable)];
    protected override byte[] Set(int variable, byte[] value) => [.. value, LocalSet, .. Leb(variable)];
    protected override byte[] Binary(string symbol, byte[] left, byte[] right) => [.. left, .. right, Operators[symbol]];
    protected override byte[] Discard(byte[] value) => [.. value, Drop];
    protected override byte[] Return(byte[] value) => [.. value, Leave];
    protected override byte[] Sequence(params byte[][] statements) => [.. statements.SelectMany(bytes => bytes)];
    protected override byte[] Call(int function, byte[][] arguments) => [.. Sequence(arguments), Invoke, .. Leb(Imports.Count + function)];
    protected override byte[] CallHost(string name, params byte[][] arguments) =>
        [.. Sequence(arguments), Invoke, .. Leb(Imports.FindIndex(import => import.Name == name))];
    protected override byte[] Choose(byte[] condition, byte[] then, byte[] otherwise) =>
        [.. condition, Test, I32, .. then, Else, .. otherwise, End];
    protected override byte[] If(byte[] condition, byte[] then, byte[] otherwise) =>
        [.. condition, Test, NoValue, .. then, Else, .. otherwise, End];
    protected override byte[] While(byte[] condition, byte[] body) =>
        [Block, NoValue, Loop, NoValue, .. condition, IsZero, BranchIf, 1, .. body, Branch, 0, End, End];

    protected override byte[] Text(string value)
    {
        var start = data.Count;
        data.AddRange(Encoding.UTF8.GetBytes(value));
        return CallHost("text", Number(start), Number(data.Count - start));
    }

    protected override int Write(List<Function> functions, int entry, Options options)
    {
        if (options.IsExecutable && Path.GetExtension(options.Output) != ".wasm")
            throw new InputException("the output file of a wasm executable must have the extension .wasm");
        File.WriteAllBytes(options.Output, Module(functions, entry));
        if (options.IsExecutable) File.Copy(options.WasmLoader!, Path.ChangeExtension(options.Output, "mjs"), true);
        return 0;
    }

    // A function's type is numbered by its count of parameters.
    byte[] Module(List<Function> functions, int entry)
    {
        var mostParameters = functions.Select(function => function.Parameters).Append(2).Max();
        List<byte[]> exports = [[.. Name("memory"), MemoryKind, 0]];
        if (entry >= 0) exports.Add([.. Name("_start"), FunctionKind, .. Leb(Imports.Count + entry)]);
        return Sequence(
            [0, .. "asm"u8, 1, 0, 0, 0],
            Write(Section.Types, Enumerable.Range(0, mostParameters + 1), count => [Signature, .. Sized([.. Enumerable.Repeat(I32, count)]), 1, I32]),
            Write(Section.Imports, Imports, import => [.. Name("ghul:host"), .. Name(import.Name), FunctionKind, .. Leb(import.Parameters)]),
            Write(Section.Functions, functions, function => Leb(function.Parameters)),
            Write(Section.Memory, [data.Count / PageSize + 1], pages => [0, .. Leb(pages)]),
            Write(Section.Exports, exports, export => export),
            Write(Section.Code, functions, function => Sized([1, .. Leb(function.Variables - function.Parameters), I32, .. function.Body, End])),
            Write(Section.Data, [data], bytes => [0, .. Number(0), End, .. Sized([.. bytes])]));
    }

    static byte[] Write<T>(Section section, IEnumerable<T> items, Func<T, byte[]> encode) =>
        [(byte)section, .. Sized([.. Leb(items.Count()), .. items.SelectMany(encode)])];

    static byte[] Name(string name) => Sized(Encoding.UTF8.GetBytes(name));

    static byte[] Sized(byte[] bytes) => [.. Leb(bytes.Length), .. bytes];

    /// <summary>Signed LEB128, which for a count also reads as the unsigned form.</summary>
    static byte[] Leb(int value) => value is >= -64 and < 64 ? [(byte)(value & 0x7f)] : [(byte)(value | 0x80), .. Leb(value >> 7)];
}
