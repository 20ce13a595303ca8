using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;

namespace ImperfectEpq.Tests;

/// <summary>A model of <see cref="RandomFormulas"/>, as the reference evaluator sees it.</summary>
internal sealed class StatedModel
{
    private const long Budget = 25_000;

    // What doubles, and quadrature in doubles, may lose on formulas this short.
    private const double Tolerance = 1e-7;

    private readonly Resolver _resolver;

    public StatedModel(string text)
    {
        var workspace = new Workspace(_ => null, new());
        Declarations = workspace.Declare(workspace.Load(new("random.epq", text)).Models[0])!;
        _resolver = new(Declarations, new());
    }

    public Declarations Declarations { get; }

    public static bool Matches(Real expected, double actual) =>
        expected.Ball.ToDouble() is var value
        && Math.Abs(actual - value) <= Tolerance * Math.Max(1, Math.Abs(value)) + expected.Ball.Radius.ToDouble();

    /// <summary>A formula's value, which is unknown when it is too much work.</summary>
    public (Real Value, bool TookLimit) At(string formula, double[] point)
    {
        var check = Parser.ParseFile(new("formula.epq", $"check M\nit = {formula}"), new()).Checks[0];
        var stated = _resolver.Resolve(((DefinitionSyntax)check.Declarations[0]).Value);
        var inputs = RandomFormulas.Names.Zip(point).ToDictionary(own => own.First, own => Real.Of(Rational.FromDouble(own.Second)));
        var evaluator = new ReferenceEvaluator(name => inputs.GetValueOrDefault(name, Real.Unknown));
        return (Work.Try(Budget, () => evaluator.Value(stated), Real.Unknown), evaluator.TookLimit);
    }
}
