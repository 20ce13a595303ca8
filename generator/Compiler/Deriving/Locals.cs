using ImperfectEpq.Algebra;

namespace ImperfectEpq.Compiler;

/// <summary>The names that a function, an integral or a claim binds, innermost first.</summary>
internal sealed record Locals(string Name, Expr Value, Locals? Outer)
{
    /// <summary>Set for the function of an ODE, whose value is known only at this argument.</summary>
    public Symbol? Time { get; init; }

    public Locals? Find(string name) => Name == name ? this : Outer?.Find(name);
}
