namespace ImperfectEpq.Algebra;

/// <summary>A law's name, its arguments (none listed means any number of them), and the record that holds its rules.</summary>
internal sealed record LawRules(string Name, string[] Parameters, Func<IReadOnlyList<Expr>, Distribution> Create)
{
    public static IReadOnlyList<LawRules> All { get; } =
    [
        new("Uniform", ["lo", "hi"], a => new UniformLaw(a[0], a[1])),
        new("Triangular", ["lo", "mode", "hi"], a => new TriangularLaw(a[0], a[1], a[2])),
        new("Beta", ["a", "b"], a => new BetaLaw(a[0], a[1])),
        new("Normal", ["mean", "sd"], a => new NormalLaw(a[0], a[1])),
        new("LogNormal", ["mu", "sigma"], a => new LogNormalLaw(a[0], a[1])),
        new("Exponential", ["rate"], a => new ExponentialLaw(a[0])),
        new("Moments", [], a => new MomentsLaw(a)),
    ];
}
