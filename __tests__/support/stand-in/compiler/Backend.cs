using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

/// <summary>
/// Walks a checked program for a target other than .NET. Every value is an integer: a string is a handle that the
/// host gave out. Functions and variables are known by their numbers, and every function returns a value.
/// </summary>
abstract class Backend<Code>
{
    /// <summary>What the compiler itself declares for these targets.</summary>
    public const string Intrinsics = """
        public static class Host { public static extern void write(string text, int stream); }
        namespace Ghul {
            public static class Ranges {
                public static extern int[] Exclusive(int from, int to);
                public static extern int[] Inclusive(int from, int to);
            }
        }
        """;

    protected record Function(int Parameters, int Variables, Code Body);

    List<IMethodSymbol> methods = [];
    List<object> variables = [];

    protected abstract Code Number(int value);
    protected abstract Code Text(string value);
    protected abstract Code Get(int variable);
    protected abstract Code Set(int variable, Code value);
    protected abstract Code Binary(string symbol, Code left, Code right);
    protected abstract Code Choose(Code condition, Code then, Code otherwise);
    protected abstract Code Call(int function, Code[] arguments);
    protected abstract Code CallHost(string name, params Code[] arguments);
    protected abstract Code Discard(Code value);
    protected abstract Code Return(Code value);
    protected abstract Code Sequence(params Code[] statements);
    protected abstract Code If(Code condition, Code then, Code otherwise);
    protected abstract Code While(Code condition, Code body);

    /// <param name="entry">-1 for a library.</param>
    protected abstract int Write(List<Function> functions, int entry, Options options);

    public int Write(Compilation compilation, Options options)
    {
        var bodies = compilation.SyntaxTrees
            .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<MethodDeclarationSyntax>())
            .Select(node => compilation.GetSemanticModel(node.SyntaxTree).GetOperation(node))
            .OfType<IMethodBodyOperation>()
            .ToList();
        methods = [.. bodies.Select(body => (IMethodSymbol)body.SemanticModel!.GetDeclaredSymbol(body.Syntax)!)];
        var functions = bodies.Zip(methods, (body, method) =>
        {
            variables = [.. method.Parameters];
            var code = Sequence(Lower((body.BlockBody ?? body.ExpressionBody)!), Return(Number(0)));
            return new Function(method.Parameters.Length, variables.Count, code);
        });
        return Write([.. functions], methods.IndexOf(compilation.GetEntryPoint(default)!), options);
    }

    Code Lower(IOperation operation) => operation switch
    {
        { ConstantValue.Value: string text } => Text(text),
        { ConstantValue.Value: int or bool } => Number(Convert.ToInt32(operation.ConstantValue.Value)),
        IBlockOperation block => Sequence([.. block.Operations.Select(Lower)]),
        IVariableDeclarationGroupOperation { Declarations: [{ Declarators: [var local] }] } =>
            Set(Variable(local.Symbol), Lower(local.Initializer!.Value)),
        IExpressionStatementOperation { Operation: ISimpleAssignmentOperation assignment } =>
            Set(Variable(assignment.Target), Lower(assignment.Value)),
        IExpressionStatementOperation statement => Discard(Lower(statement.Operation)),
        IReturnOperation { ReturnedValue: var value } => Return(value is null ? Number(0) : Lower(value)),
        IConditionalOperation { Type: null } test =>
            If(Lower(test.Condition), Lower(test.WhenTrue), test.WhenFalse is null ? Sequence() : Lower(test.WhenFalse)),
        IConditionalOperation test => Choose(Lower(test.Condition), Lower(test.WhenTrue), Lower(test.WhenFalse!)),
        IWhileLoopOperation loop => While(Lower(loop.Condition!), Lower(loop.Body)),
        IForEachLoopOperation loop => Count(loop),
        ILocalReferenceOperation or IParameterReferenceOperation => Get(Variable(operation)),
        IUnaryOperation unary => Binary(unary.OperatorKind == UnaryOperatorKind.Not ? "==" : "-", Number(0), Lower(unary.Operand)),
        IBinaryOperation { Syntax: BinaryExpressionSyntax syntax, LeftOperand.Type.IsValueType: true } binary =>
            Operate(syntax.OperatorToken.Text, Lower(binary.LeftOperand), Lower(binary.RightOperand)),
        IInterpolatedStringOperation text => text.Parts.Aggregate(Text(""), (start, part) => CallHost("join", start, Lower(part))),
        IInterpolatedStringTextOperation part => Lower(part.Text),
        IInterpolationOperation { Expression.Type.SpecialType: SpecialType.System_Int32 } part => CallHost("digits", Lower(part.Expression)),
        IInterpolationOperation { Expression.Type.SpecialType: SpecialType.System_String } part => Lower(part.Expression),
        IInvocationOperation call => Invoke(call.TargetMethod, [.. call.Arguments.Select(argument => Lower(argument.Value))]),
        _ => throw new NotSupportedException($"{operation.Kind} can be compiled only for dotnet")
    };

    Code Invoke(IMethodSymbol method, Code[] arguments) =>
        method.IsExtern ? CallHost(method.Name, arguments) : Call(methods.IndexOf(method), arguments);

    Code Operate(string symbol, Code left, Code right) => symbol switch
    {
        "&&" => Choose(left, right, Number(0)),
        "||" => Choose(left, Number(1), right),
        _ => Binary(symbol, left, right)
    };

    Code Count(IForEachLoopOperation loop)
    {
        var range = loop.Collection.DescendantsAndSelf().OfType<IInvocationOperation>().First();
        var (counter, end) = (Variable(loop.Locals[0]), Variable(loop));
        return Sequence(
            Set(counter, Lower(range.Arguments[0].Value)),
            Set(end, Lower(range.Arguments[1].Value)),
            While(
                Binary(range.TargetMethod.Name == "Inclusive" ? "<=" : "<", Get(counter), Get(end)),
                Sequence(Lower(loop.Body), Set(counter, Binary("+", Get(counter), Number(1))))));
    }

    int Variable(object owner)
    {
        var key = owner switch { ILocalReferenceOperation use => use.Local, IParameterReferenceOperation use => use.Parameter, _ => owner };
        if (!variables.Contains(key)) variables.Add(key);
        return variables.IndexOf(key);
    }
}
