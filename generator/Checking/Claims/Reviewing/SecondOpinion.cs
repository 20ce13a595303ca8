using ImperfectEpq.Algebra;
using ImperfectEpq.Analysis;
using ImperfectEpq.Language;
using ImperfectEpq.Numerics;

namespace ImperfectEpq.Checking;

/// <summary>
/// Puts a verdict to the reference evaluator, at points of one slice. Only a definite contradiction counts: where the evaluator cannot
/// tell, or runs out of work, the verdict stands.
/// </summary>
internal sealed class SecondOpinion(Statement statement, Region slice)
{
    // A step takes microseconds. A long formula nests means, ODEs and roots, which no bearable budget would see through.
    private const long ShortBudget = 40_000;
    private const long LongBudget = 5_000;
    private const int LongestShort = 100;
    private const int CounterexampleShare = 3;
    private const int MostPoints = 40;

    /// <summary>The verdict that replaces a disputed one.</summary>
    public static ClaimResult Disputed(string what) =>
        new(
            Verdict.Undecided,
            $"the tool is at fault, so please report this claim: its algebra and its reference evaluator disagree on {what}"
        );

    /// <param name="point">The counterexample.</param>
    /// <param name="link">Which comparison fails, or -1.</param>
    /// <param name="gap">Left minus right in that comparison, as the algebra has it.</param>
    public bool Rejects(Rational[] point, int link, Ball gap) =>
        Work.Try(
            CounterexampleShare * Budget,
            () =>
            {
                var reference = At(point);
                var holds = reference.Value(statement.Condition).Truth;
                if (holds == true || HasNoValue(reference))
                    return true;
                if (holds is null && statement.Links.ElementAtOrDefault(link)?.Operands is [var left, var right] && gap.IsFinite)
                {
                    if (reference.Value(left) - reference.Value(right) is { IsFinite: true } own && own.DiffersFrom(gap))
                        return true;
                }

                return IsOutside(reference);
            },
            false
        );

    /// <summary>Why a claim that holds at a witness may not hold throughout a region; null when nothing speaks against it.</summary>
    public ClaimResult? Doubts(Rational[] witness, Region region) =>
        Work.Try(
            Budget,
            () =>
            {
                if (HasNoValue(At(witness)))
                    return Disputed($"whether it has a value{Where(witness)}");
                List<Expr> conditions = [.. region.Conditions.Select(slice.Apply)];
                var screen = new Evaluator(Symbols, [Junction.And(conditions.Where(own => !IsEquation(own)))]);
                var failure = Around(witness)
                    .Where(point => screen.Run([.. point.Select(value => value.ToDouble())])[0] == 1)
                    .Take(MostPoints)
                    .FirstOrDefault(point => Fails(At(point)) && Contains(conditions, point));
                return failure is null ? null : Disputed($"whether it holds{Where(failure)}");
            },
            null
        );

    private long Budget => statement.Condition.Nodes().Count <= LongestShort ? ShortBudget : LongBudget;

    private List<Symbol> Symbols => field ??= [.. slice.Free.Select(variable => variable.Symbol)];

    private static bool IsEquation(Expr condition) => condition is Comparison { Signs: Sign.Zero };

    private IEnumerable<Rational[]> Around(Rational[] witness)
    {
        var named = Symbols.Zip(witness).ToDictionary(own => own.First.Name, own => own.Second);
        return (
            from change in SpecialPoints.Beside(named, [statement.Condition, .. statement.Region])
            where change.Value.IsInteger || !slice.IsInteger(Symbol.Of(change.Name))
            where
                statement.Condition.Free.Any(own => own.Form == Form.Variable && own.Variable.Name == change.Name) || slice.Solved.Count > 0
            select Symbols.Select(symbol => symbol.Name == change.Name ? change.Value : named[symbol.Name]).ToArray()
        ).Prepend(witness);
    }

    private bool Fails(ReferenceEvaluator reference) =>
        reference.Value(statement.Condition).Truth == false
        && Sides(reference).All(side => side.Ball.Kind <= BallKind.Infinite)
        && !IsOutside(reference);

    private IEnumerable<Real> Sides(ReferenceEvaluator reference) =>
        statement.Links.SelectMany(link => link.Operands).Select(reference.Value);

    private bool HasNoValue(ReferenceEvaluator reference) => Sides(reference).Any(side => side.IsUndefined);

    private bool IsOutside(ReferenceEvaluator reference) => statement.Region.Any(condition => reference.Value(condition).Truth == false);

    // No precision confirms an equation, so those that the slice has solved need only not fail.
    private bool Contains(List<Expr> conditions, Rational[] point) =>
        conditions.TrueForAll(own => Number(own, point).Truth is var holds && (holds ?? IsEquation(own)))
        && slice.Solved.All(own => !slice.IsInteger(own.Symbol) || Number(own.Value, point).Exact is { IsInteger: true });

    private ReferenceEvaluator At(Rational[] point)
    {
        var inputs = slice.Variables.ToDictionary(own => own.Symbol.Name, own => Number(slice.Apply(own.Symbol), point));
        inputs[Statement.Step] = 1;
        return new(name => inputs.GetValueOrDefault(name, Real.Unknown));
    }

    private Real Number(Expr value, Rational[] point) =>
        value is Symbol symbol ? Real.Of(point[Symbols.IndexOf(symbol)])
        : value.Substitute(Symbols.Zip(point).ToDictionary(own => own.First, own => (Expr)own.Second)) is var there && there is Number exact
            ? Real.Of(exact.Value)
        : new Evaluator([], [there]).Run([], Real.Bits)[0];

    private string Where(Rational[] point) =>
        Symbols.Zip(point, (symbol, value) => $"{symbol.Name} = {TextPrinter.Print(value)}").ToList() is [_, ..] coordinates
            ? $" at {string.Join(", ", coordinates)}"
            : "";
}
