using ImperfectEpq.Algebra;
using ImperfectEpq.Language;

namespace ImperfectEpq.Reporting;

/// <summary>What a derivation works out before the objective: moments, differential equations, unknowns, integrals and means.</summary>
internal sealed class Steps(FormulaReader reader)
{
    private Worksheet Sheet => reader.Sheet;

    /// <summary>Finds the unknowns and the first moments, which are shown even where the objective does not use them.</summary>
    public void Read()
    {
        // The statement that is read first is solved last, with the others written out in its unknowns. Its range then picks the root.
        var solves = Unknowns().Select(unknown => (unknown, Syntax: (SolveSyntax)reader.Declarations.Find(unknown.Name)!.Statement));
        foreach (
            var (unknown, _) in solves
                .OrderBy(solve => solve.Syntax.Unknowns.All(u => u.Range is null))
                .ThenBy(solve => solve.Syntax.Unknowns.Count)
        )
            Sheet.FormulaOf(unknown);
        foreach (var random in reader.Model.Randoms)
        {
            foreach (var order in Enumerable.Range(1, random.Distribution is MomentsLaw { Moments.Count: 1 } ? 1 : 2))
                Sheet.FormulaOf((Symbol)reader.Averaging.Mean(random.Symbol.Pow(order)));
        }
    }

    /// <summary>Writes all that has been found so far, but for the quantities that have a place of their own.</summary>
    public void Write(Transcript transcript, Func<Symbol, bool> isLeftOut)
    {
        transcript.Section("Moments", () => transcript.Write(Found(Origin.Moment)));
        transcript.Section(
            "Solutions of the differential equations",
            () =>
            {
                foreach (var ode in reader.Declarations.All.Where(declaration => declaration.Statement is OdeSyntax))
                {
                    var (time, value) = reader.Solution(ode);
                    transcript.Write(LineKind.Identity, $"{ode.Name}({time.Name})", value, variable: time);
                }
            }
        );
        transcript.Section("Solved quantities", () => transcript.Write(Unknowns()));
        transcript.Section("Formulas worked out", () => transcript.Write(Found(Origin.Worked)));
        transcript.Section("Expectations", () => transcript.Write(Found(Origin.Expectation)));

        IEnumerable<Symbol> Found(Origin origin) => [.. Sheet.Found.Where(own => Sheet.OriginOf(own) == origin && !isLeftOut(own))];
    }

    private List<Symbol> Unknowns() =>
        [.. reader.Declarations.All.Select(d => Symbol.Of(d.Name)).Where(name => Sheet.OriginOf(name) == Origin.Solved)];
}
