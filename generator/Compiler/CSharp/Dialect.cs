using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>A piece of C#, and how tightly it binds.</summary>
/// <param name="Text">The code.</param>
/// <param name="Binding">How tightly it binds.</param>
/// <param name="IsUniform">Whether it is one bool for all lanes, and not a mask.</param>
internal sealed record Code(string Text, Binding Binding = Binding.Primary, bool IsUniform = false)
{
    public string Within(Binding least) => Binding < least ? $"({Text})" : Text;
}

internal enum Binding
{
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Primary,
}

/// <summary>How each operation is spelt for single numbers. <see cref="VectorDialect"/> has what differs for vectors.</summary>
internal class Dialect
{
    public static Dialect Scalar { get; } = new();

    /// <summary>The functions that generated code calls by their bare names, which no variable may hide.</summary>
    public static IReadOnlyList<string> BareNames { get; } =
    [
        "MultiplyAddEstimate",
        "Sqrt",
        "IsNaN",
        "Create",
        "ConditionalSelect",
        "GreaterThan",
        "GreaterThanOrEqual",
        "AnyWhereAllBitsSet",
        "AllWhereAllBitsSet",
        "LoadUnsafe",
        "StoreUnsafe",
        "GetReference",
        "Lanes",
        "Simd",
    ];

    public virtual string TypeOf(Instruction instruction) =>
        instruction.Operation == Operation.Panel ? "Epq::Integrals<double>"
        : instruction.IsCondition ? "bool"
        : "double";

    /// <summary>A value that is the same in every lane.</summary>
    public virtual Code Uniform(string text, bool isCondition) => new(text, text[0] == '-' ? Binding.Unary : Binding.Primary, isCondition);

    /// <summary>The test of whether a block has to run.</summary>
    public virtual string IsNeeded(Code condition, bool when) => when ? condition.Text : "!" + condition.Within(Binding.Primary);

    public virtual Code Apply(Instruction instruction, IReadOnlyList<Code> x) =>
        instruction.Operation switch
        {
            Operation.Constant => Uniform(Literals.Number(instruction.Number), false),
            Operation.Pi => Uniform("double.Pi", false),
            Operation.Infinity => Uniform("double.PositiveInfinity", false),
            Operation.Undefined => Uniform("double.NaN", false),
            Operation.Negate => new("-" + x[0].Within(Binding.Primary), Binding.Unary),
            Operation.Add => Infix(x, "+", Binding.Sum),
            Operation.Subtract => Infix(x, "-", Binding.Sum),
            Operation.Multiply => Infix(x, "*", Binding.Product),
            Operation.Divide => Infix(x, "/", Binding.Product),
            Operation.MultiplyAdd => Call("MultiplyAddEstimate", x),
            Operation.Sqrt => Call("Sqrt", x),
            Operation.Power => Call("Epq::Maths.Pow", x),
            Operation.Call => Function(instruction, x),
            Operation.Greater => Infix(x, ">", Binding.Comparison),
            Operation.GreaterOrEqual => Infix(x, ">=", Binding.Comparison),
            Operation.Equal => Infix(x, "==", Binding.Comparison),
            Operation.And => Infix(x, "&&", Binding.And),
            Operation.Or => Infix(x, "||", Binding.Or),
            Operation.Not => new("!" + x[0].Within(Binding.Primary), Binding.Unary),
            Operation.Select => new($"{x[0].Within(Binding.Or)} ? {x[1].Within(Binding.Or)} : {x[2].Text}", Binding.Conditional),
            Operation.WhereDefined => new($"IsNaN({x[1].Text}) ? double.NaN : {x[0].Text}", Binding.Conditional),
            Operation.Part => new(FormattableString.Invariant($"{x[0].Text}[{instruction.Index}]")),
            _ => throw new ArgumentException($"{instruction.Operation} has no spelling of its own.", nameof(instruction)),
        };

    /// <summary>A call of the runtime's method, which takes the order first and a parameter before the argument.</summary>
    protected static Code Function(Instruction call, IReadOnlyList<Code> x)
    {
        var rules = FunctionRules.Of(call.Function!.Value);
        Code[] order = rules.FirstOrder is null ? [] : [new(FormattableString.Invariant($"{call.Index}"))];
        return Call("Epq::Maths." + rules.Method, order.Concat(rules.ParameterDomain is null ? x : x.Reverse()));
    }

    protected static Code Call(string function, IEnumerable<Code> arguments) =>
        new($"{function}({string.Join(", ", arguments.Select(argument => argument.Text))})");

    // Floating point does not associate, so a right operand keeps its brackets.
    protected static Code Infix(IReadOnlyList<Code> x, string symbol, Binding binding) =>
        new($"{x[0].Within(binding)} {symbol} {x[1].Within(binding + 1)}", binding);
}

/// <summary>The spelling for vectors of any width, which the template names <c>Lanes</c>. A condition is a mask.</summary>
internal sealed class VectorDialect : Dialect
{
    public static VectorDialect Instance { get; } = new();

    public override string TypeOf(Instruction instruction) => instruction.Operation == Operation.Panel ? "Epq::Integrals<Lanes>" : "Lanes";

    public override Code Uniform(string text, bool isCondition) => isCondition ? base.Uniform(text, isCondition) : new($"Create({text})");

    public override string IsNeeded(Code condition, bool when) =>
        condition.IsUniform ? base.IsNeeded(condition, when)
        : when ? $"{condition.Within(Binding.Unary)} != Lanes.Zero"
        : $"Simd.EqualsAny({condition.Text}, Lanes.Zero)";

    public override Code Apply(Instruction instruction, IReadOnlyList<Code> x) =>
        instruction.Operation switch
        {
            Operation.Sqrt => Call("Epq::Maths.Sqrt", x),
            Operation.Call when !FunctionRules.Of(instruction.Function!.Value).IsVectorised => InEachLane(instruction, x),

            // Without the type argument, Vector<T> would give a mask of longs.
            Operation.Greater => Call("GreaterThan<double>", x),
            Operation.GreaterOrEqual => Call("GreaterThanOrEqual<double>", x),
            Operation.Equal => Call("Simd.Equals<double>", x),
            Operation.And => new($"({Infix([.. x.Select(Mask)], "&", Binding.And).Text})"),
            Operation.Or => new($"({Infix([.. x.Select(Mask)], "|", Binding.Or).Text})"),
            Operation.Not => new("~" + Mask(x[0]).Within(Binding.Primary), Binding.Unary),
            Operation.Select when !x[0].IsUniform => Call("ConditionalSelect", x),
            Operation.WhereDefined => Call("ConditionalSelect", [Call("IsNaN", [x[1]]), Uniform("double.NaN", false), x[0]]),
            _ => base.Apply(instruction, x),
        };

    private static Code InEachLane(Instruction call, IReadOnlyList<Code> x) =>
        Call(
            "Epq::Maths.InEachLane",
            x.Count == 1
                ? [new($"static (_, x) => {Function(call, [new("x")]).Text}"), new("default"), x[0]]
                : [new($"static (a, x) => {Function(call, [new("x"), new("a")]).Text}"), x[1], x[0]]
        );

    private static Code Mask(Code condition) =>
        condition.IsUniform ? new($"({condition.Text} ? Lanes.AllBitsSet : Lanes.Zero)") : condition;
}
