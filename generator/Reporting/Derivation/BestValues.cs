using ImperfectEpq.Algebra;
using ImperfectEpq.Compiler;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>Where the objective's derivative in one decision vanishes, when that has a short closed form.</summary>
internal sealed class BestValues(FormulaReader reader, Symbol objective, Transcript transcript)
{
    private const long Budget = 600_000;
    private const int LongestValue = 70;
    private const int LongestCoefficient = 4;

    private Worksheet Sheet => reader.Sheet;

    public void Write(Decision decision, PowerForm? form)
    {
        if (form?.Variables.Contains(decision.Symbol) == true && FromPowers(decision, form))
            return;
        foreach (var (when, value) in decision.IsInteger ? [] : Work.Try(Budget, () => Isolated(decision.Symbol), []))
        {
            // A value counts only if it lies in the regime whose formula gave it.
            var best = when.DependsOn(decision.Symbol) ? Sheet.Coin(value, NamesFor(decision)) : value;
            transcript.Write(LineKind.Stationary, decision.Name, best, when.Substitute(decision.Symbol, best));
        }
    }

    private static IEnumerable<string> NamesFor(Decision decision) =>
        Worksheet.Numbered(decision.Name + "_best").Prepend(decision.Name + "_best");

    // (P*x^a + Q*x^b)' = 0 at x^(b - a) = -a*P/(b*Q)
    private bool FromPowers(Decision decision, PowerForm form)
    {
        var x = decision.Symbol;
        var terms = form
            .Value.Collect([x])
            .Select(term => (Degree: PowerForm.Degree(term.Basis, x)!.Value, term.Coefficient))
            .OrderBy(term => term.Degree)
            .ToList();
        if (terms.Where(term => !term.Degree.IsZero).ToList() is not [var (a, low), var (b, high)])
            return false;
        var sense = reader.Model.Objective.Maximize ? -1 : 1;
        var (p, q) = (Named(sense * low), Named(sense * high));
        var best = (-a * p / (b * q)).Pow(1 / (b - a));
        var opposed = a.Sign < 0 && b.Sign > 0 && reader.Facts.SignOf(x).Within(Sign.NonNegative);
        var changes = terms.Any(term => Sheet.Reaches(term.Coefficient, x.Equals));
        if (changes || decision.IsInteger)
        {
            var name = Sheet.Coin(best, NamesFor(decision));
            transcript.Write(name);
            transcript.Write(
                LineKind.Identity,
                $"diff({objective.Name}, {x.Name})",
                b * sense * q * x.Pow(b - 1) * (1 - (name / x).Pow(b - a))
            );
            if (changes)
                transcript.Note(
                    $"The coefficients change with the regime, so `{name.Name}` counts only in the regime that gave it, "
                        + "and the edges of regimes are candidates too."
                );
            if (decision.IsInteger && opposed && !changes)
                transcript.Note(
                    $"Where `{reader.Print(p)}` and `{reader.Print(q)}` are positive, "
                        + $"the best whole `{x.Name}` is one of the two next to `{name.Name}`."
                );
            return true;
        }

        transcript.Write(LineKind.Stationary, x.Name, best);
        if (!opposed)
            return true;
        transcript.Note(
            $"Where `{reader.Print(p)}` and `{reader.Print(q)}` are positive, "
                + $"this `{x.Name}` is the {(sense < 0 ? "maximum" : "minimum")} over all positive `{x.Name}`."
        );
        if (a == -b)
        {
            var constant = Sum.Of(terms.Where(term => term.Degree.IsZero).Select(term => term.Coefficient));
            var positive = Junction.And(Comparison.Of(p, Sign.Positive), Comparison.Of(q, Sign.Positive));
            transcript.Write(
                LineKind.Identity,
                $"subs({objective.Name}, {x.Name} = {reader.Print(best)})",
                constant + 2 * sense * (p * q).Sqrt(),
                positive
            );
        }

        return true;
    }

    private Expr Named(Expr coefficient) =>
        coefficient.Length() <= LongestCoefficient ? coefficient : Sheet.Coin(coefficient, PowerForm.Letters);

    private List<(Expr When, Expr Value)> Isolated(Symbol x)
    {
        var open = Sheet.Expand(objective, symbol => Sheet.Reaches(symbol, x.Equals));
        if (open.LoopDepth > 0 || open.Length() > 8 * LongestValue)
            return [];
        return
        [
            .. from part in open.ByCases(part => part).Cases()
            let slope = part.Value.Derivative(x)
            where slope.Collect([x]).Count <= 3
            let roots = Isolation.Candidates(slope, x, reader.Facts)
            where roots is { Count: 1 }
            let value = reader.Shortening.Of(roots[0])
            where !value.IsUndefined && value.Length() <= LongestValue
            select (part.When, value),
        ];
    }
}
