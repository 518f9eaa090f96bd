using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

/// <summary>
/// Turns one ghūl file into C#. Names, literals and statements carry a comment holding their
/// offset in the ghūl source, which is how Roslyn's errors find their way back.
/// </summary>
class Translator(string path, List<Problem> problems)
{
    record Token(string Text, int Start)
    {
        public int End => Start + Text.Length;
        public string Marker => $"/*{Start}*/";
    }

    class SyntaxError(Problem problem) : Exception
    {
        public Problem Problem => problem;
    }

    static readonly Regex TokenPattern = new(@"\G(?:\s|//.*)*(\w+|->|=>|[=!<>]=|\.\.|::|/\\|\\/|.|\z)");
    static readonly string[] BlockEnds = ["si", "fi", "od", "elif", "else", ""];
    static readonly string[] Keywords =
        [.. BlockEnds, "namespace", "use", "is", "let", "mut", "if", "then", "for", "in", "while", "do", "return"];
    static readonly string[] Operators = ["+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">="];
    static readonly string[] Types = ["int", "bool", "string", "void"];
    static readonly string[] UnknownNameErrors = ["CS0103", "CS0246"];

    readonly string source = File.ReadAllText(path);
    readonly HashSet<string> usings = [];
    readonly Dictionary<string, bool> isMutable = [];
    int position;

    Token Next => TokenAt(position);

    /// <param name="privateNamespace">Holds whatever the file declares outside a namespace.</param>
    public SyntaxTree Translate(string privateNamespace)
    {
        var code = "";
        try
        {
            var definitions = Next.Text == "namespace" ? Definitions("") : Class(privateNamespace, Definitions(""));
            code = string.Concat(usings) + definitions;
        }
        catch (SyntaxError error)
        {
            problems.Add(error.Problem);
        }
        return CSharpSyntaxTree.ParseText(code, path: path, encoding: System.Text.Encoding.UTF8);
    }

    public Problem Explain(Diagnostic error)
    {
        var marker = error.Location.SourceTree!.GetRoot().DescendantTrivia().LastOrDefault(trivia =>
            trivia.IsKind(SyntaxKind.MultiLineCommentTrivia) && trivia.SpanStart < error.Location.SourceSpan.Start);
        var token = TokenAt(marker == default ? 0 : int.Parse(marker.ToString()[2..^2]));
        return At(token, UnknownNameErrors.Contains(error.Id) ? $"symbol not found: {token.Text}" : error.GetMessage());
    }

    // A ghūl namespace can hold functions, so it becomes a class.
    static string Class(string name, string members) => $"public static partial class {name} {{ {members} }}";

    string Definitions(string end)
    {
        var code = "";
        while (!Accept(end))
        {
            if (Next.Text == "") throw Unexpected(end);
            if (Accept("use")) Use();
            else if (Accept("namespace")) code += Class(Code(Name()), Expect("is") + Definitions("si"));
            else code += Function();
        }
        return code;
    }

    void Use()
    {
        var names = Separated(Name, ".");
        Expect(";");
        // C# cannot import a lone function, only everything beside it.
        var namesFunction = names.Count > 1 && char.IsLower(names[^1].Text[0]);
        usings.Add($"using static {string.Join(".", names.SkipLast(namesFunction ? 1 : 0).Select(Code))};");
    }

    string Function()
    {
        isMutable.Clear();
        var name = DeclaredName();
        Expect("(");
        var parameters = ListToParenthesis(Parameter);
        var result = Accept("->") ? Type() : "void";
        var body = Accept("=>") ? $"=> {Expression()}{Expect(";")};" : Expect("is") + Block() + Expect("si");
        return $"public static {result} {(name.Text == "entry" ? $"{name.Marker}Main" : Code(name))}({parameters}) {body}";
    }

    string Parameter()
    {
        var name = Local();
        return $"{Expect(":")}{Type()} {name}";
    }

    string Type() => Types.Contains(Next.Text) ? Take().Text : Code(Name());

    string Block()
    {
        var code = "";
        while (!BlockEnds.Contains(Next.Text)) code += Next.Marker + Statement();
        return $"{{ {code} }}";
    }

    string Statement()
    {
        if (Accept("if")) return IfStatement();
        if (Accept("while")) return $"while ({Expression()}) {LoopBody()}";
        if (Accept("for")) return $"foreach (var {Local()}{Expect("in")} in {Range()}) {LoopBody()}";
        if (Accept("let")) return $"var {Local()}{Expect("=")} = {Expression()}{Expect(";")};";
        if (Accept("return")) return $"return {(Next.Text == ";" ? "" : Expression())}{Expect(";")};";
        if (TokenAt(Next.End).Text != "=") return $"{Expression()}{Expect(";")};";

        var target = Name();
        if (!isMutable.GetValueOrDefault(target.Text, true)) problems.Add(At(target, "local value cannot be reassigned"));
        return $"{Code(target)}{Expect("=")} = {Expression()}{Expect(";")};";
    }

    string IfStatement()
    {
        var code = $"if ({Expression()}{Expect("then")}) {Block()}";
        if (Accept("elif")) return $"{code} else {IfStatement()}";
        return code + (Accept("else") ? $" else {Block()}" : "") + Expect("fi");
    }

    string LoopBody() => Expect("do") + Block() + Expect("od");

    string Range()
    {
        var from = Expression();
        var kind = Accept("::") ? "Inclusive" : Expect("..") + "Exclusive";
        return $"Ghul.Ranges.{kind}({from}, {Expression()})";
    }

    // Unlike C#'s, ghūl's "and" and "or" bind equally tightly.
    string Expression()
    {
        var code = Arithmetic();
        while (Next.Text is @"/\" or @"\/") code = $"({code}) {(Take().Text == @"/\" ? "&&" : "||")} {Arithmetic()}";
        return code;
    }

    string Arithmetic()
    {
        var code = Operand();
        while (Operators.Contains(Next.Text)) code += $" {Take().Text} {Operand()}";
        return code;
    }

    string Operand()
    {
        var first = Next;
        if (Accept("-") || Accept("!")) return $"{first.Text} {Operand()}";
        if (Accept("(")) return $"({Expression()}{Expect(")")})";
        if (Accept("if")) return IfExpression();
        if (Accept("\"")) return first.Marker + StringLiteral(first);
        if (first.Text is "true" or "false" or [>= '0' and <= '9', ..]) return first.Marker + Take().Text;

        var name = string.Join(".", Separated(Name, ".").Select(Code));
        return Accept("(") ? $"{name}({ListToParenthesis(Expression)})" : name;
    }

    string IfExpression() => $"({Expression()}{Expect("then")} ? {Expression()} : " +
        $"{(Accept("elif") ? IfExpression() : Expect("else") + Expression() + Expect("fi"))})";

    string StringLiteral(Token openingQuote)
    {
        var code = "";
        while (true)
        {
            var character = TakeCharacter();
            if (character == '"') return $"$\"{code}\"";
            if (character == '\\') code += $"\\{TakeCharacter()}";
            else if (character is '{' or '}' && source.ElementAtOrDefault(position) == character) code += $"{character}{TakeCharacter()}";
            else if (character == '{') code += $"{{({Expression()}{Expect("}")})}}";
            else code += character;
        }

        char TakeCharacter() => position < source.Length && source[position] != '\n'
            ? source[position++]
            : throw new SyntaxError(At(openingQuote, "syntax error: unterminated string literal"));
    }

    string Local()
    {
        var name = DeclaredName();
        isMutable[name.Text] = Accept("mut");
        return Code(name);
    }

    Token DeclaredName()
    {
        var name = Name();
        if (name.Text.Any(char.IsUpper)) problems.Add(At(name, $"non-snake_case name '{name.Text}'", "non-snake-case-name"));
        return name;
    }

    Token Name() => SyntaxFacts.IsValidIdentifier(Next.Text) && !Keywords.Contains(Next.Text) ? Take() : throw Unexpected("identifier");

    static string Code(Token name) => $"{name.Marker}@{name.Text}";

    string ListToParenthesis(Func<string> item) => Accept(")") ? "" : string.Join(", ", Separated(item, ",")) + Expect(")");

    List<T> Separated<T>(Func<T> item, string separator)
    {
        List<T> items = [item()];
        while (Accept(separator)) items.Add(item());
        return items;
    }

    /// <summary>Returns no code, so that it can stand in order among the pieces of a translation.</summary>
    string Expect(string text) => Accept(text) ? "" : throw Unexpected(text);

    bool Accept(string text)
    {
        if (Next.Text != text) return false;
        Take();
        return true;
    }

    Token Take()
    {
        var token = Next;
        position = token.End;
        return token;
    }

    Token TokenAt(int offset)
    {
        var match = TokenPattern.Match(source, offset).Groups[1];
        return new(match.Value, match.Index);
    }

    SyntaxError Unexpected(string wanted) =>
        new(At(Next, $"syntax error: expected {wanted} but found {(Next.Text == "" ? "end of input" : Next.Text)}"));

    Problem At(Token token, string text, string? warningSlug = null) =>
        new(path, SourceText.From(source).Lines.GetLinePositionSpan(new(token.Start, token.Text.Length)), text, warningSlug);
}
