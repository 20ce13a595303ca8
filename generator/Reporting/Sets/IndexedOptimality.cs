using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>The objective's derivatives in one member's decisions and in the shared ones, and where they vanish.</summary>
internal sealed class IndexedOptimality(GenericModel generic, FormulaReader reader, Totals totals, Transcript transcript)
{
    private const long Budget = 600_000;
    private const int LongestValue = 70;

    private readonly Dictionary<Decision, Expr> _slopes = [];

    private string Objective => reader.Model.Objective.Name;

    public void Write(Expr objective)
    {
        List<Decision> decisions =
        [
            .. generic
                .Members.Source.All.Where(own => own.Statement is DecisionSyntax)
                .Select(own => generic.Members.UseOwn(own).Name)
                .Select(name => reader.Model.Decisions.First(own => own.Name == name)),
        ];
        transcript.Section("Gradient", () => decisions.ForEach(decision => WriteSlope(objective, decision)));
        var smooth = decisions.FindAll(own => !own.IsInteger && _slopes.ContainsKey(own));
        transcript.Section(
            "Hessian",
            () =>
            {
                foreach (var (x, y) in smooth.SelectMany((x, i) => smooth.Skip(i), (x, y) => (x, y)))
                    WriteCurvature(x, y);
            }
        );
        transcript.Section(
            "Best values",
            () =>
            {
                foreach (var decision in decisions.Where(_slopes.ContainsKey))
                    WriteBest(decision);
                transcript.NoteIfAny("Each value holds the other decisions fixed, and takes no account of ranges or constraints.");
            }
        );
    }

    private Instance InstanceOf(Decision decision) => generic.Members.Instances[decision.Name];

    private Expr Short(Expr value) => reader.Shortening.Of(totals.Map(value, reader.Shortening.Of));

    private void WriteLine(string left, Expr value) =>
        totals.Write(
            transcript,
            LineKind.Identity,
            left,
            reader.Abbreviation.Of(totals.Map(Short(value), own => reader.Abbreviation.Of(own)))
        );

    private void WriteSlope(Expr objective, Decision decision)
    {
        var (x, slots) = (decision.Symbol, InstanceOf(decision).Slots.ToList());
        if (decision.IsInteger && HasNoDerivative(x))
            return;
        if (totals.Derivative(slots.Count == 0 ? totals.Separated(objective, x) : objective, x, slots) is not { } slope)
        {
            transcript.Note($"The derivative in `{x.Name}` is left out, because it is not that of its own terms in plain sums.");
            return;
        }

        _slopes[decision] = slope;
        if (!decision.IsInteger)
            WriteLine($"diff({Objective}, {x.Name})", slope);
    }

    // A whole decision may count terms, or choose a step.
    private bool HasNoDerivative(Symbol whole) =>
        reader
            .Model.Definitions.SelectMany(own => own.Value.Nodes())
            .Any(node => node is Loop or Call { IsStep: true } && node.DependsOn(whole));

    private void WriteCurvature(Decision x, Decision y)
    {
        var unbound = InstanceOf(y).Slots.Except(InstanceOf(x).Slots).ToList();
        if (totals.Derivative(_slopes[x], y.Symbol, unbound) is { } value)
            WriteLine($"diff({Objective}, {x.Name}, {(x == y ? "2" : y.Name)})", value);
        else
            transcript.Note($"`diff({Objective}, {x.Name}, {(x == y ? "2" : y.Name)})` is left out, because it has other members' terms.");
    }

    private void WriteBest(Decision decision)
    {
        var (x, family) = (decision.Symbol, InstanceOf(decision).Declaration);
        foreach (var (when, value) in Work.Try(Budget, () => Zeros(_slopes[decision], x, family), []))
        {
            if (!decision.IsInteger && !when.DependsOn(x))
            {
                totals.Write(transcript, LineKind.Stationary, x.Name, value, when);
                continue;
            }

            // A value counts only if it lies in the regime whose formula gave it.
            var best = reader.Sheet.Coin(value, Worksheet.Numbered(family.Name + "_best").Prepend(family.Name + "_best"));
            totals.WriteNames(transcript, best);
            if (!decision.IsInteger)
                totals.Write(transcript, LineKind.Stationary, x.Name, best, when.Substitute(x, best));
            else
                transcript.Note($"If `{x.Name}` need not be whole, the derivative in it vanishes at `{best.Name}`.");
        }
    }

    private List<(Expr When, Expr Value)> Zeros(Expr slope, Symbol x, Declaration family) =>
        slope.LoopDepth > 0 || slope.Symbols.Any(symbol => symbol != x && totals.Moves(symbol, family))
            ? []
            :
            [
                .. from part in slope.ByCases(part => part).Cases()
                where part.When == Truth.True || !reader.Model.Decisions.Any(own => own.Symbol == x && own.IsInteger)
                let terms = part.Value.Collect([x])
                where terms.Count <= 3
                let root = OfTwoPowers(terms, x) ?? (Isolation.Candidates(part.Value, x, reader.Facts) is [var only] ? only : null)
                where root is not null
                let value = Short(root)
                where !value.IsUndefined && value.Length() <= LongestValue
                select (part.When, value),
            ];

    // P*x^a + Q*x^b = 0 at x^(b - a) = -P/Q
    private Expr? OfTwoPowers(IReadOnlyList<(Expr Basis, Expr Coefficient)> terms, Symbol x) =>
        terms.Select(term => (Degree: PowerForm.Degree(term.Basis, x), term.Coefficient)).OrderBy(term => term.Degree).ToList()
            is [({ } a, var p), ({ } b, var q)]
        && (b - a == Rational.One || reader.Facts.SignOf(x).Within(Sign.NonNegative))
            ? reader.Shortening.Of(-p / q).Pow(1 / (b - a))
            : null;
}
